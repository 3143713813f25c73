let next = List.Map succ [1]
