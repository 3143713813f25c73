let equal = function (x, x) -> true | _ -> false
