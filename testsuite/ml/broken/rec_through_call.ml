let rec ones = List.cons 1 ones
