let one = List.Length [1]
