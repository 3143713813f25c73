let either = function (Some x, _) | (_, Some x) -> Some x | _ -> None
let swapped = function (a, b, true) | (b, a, false) -> (a, b)
let inner = function Some (1 | 2 as n) -> n | _ -> 0
