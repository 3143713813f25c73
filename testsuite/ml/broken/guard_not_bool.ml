let f = function n when n mod 2 -> 1 | _ -> 0
