let f = function true _ -> 1 | _ -> 2
