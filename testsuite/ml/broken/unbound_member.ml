let reversed l = List.reverse l
