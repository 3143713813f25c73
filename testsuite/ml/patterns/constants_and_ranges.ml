let kind = function 'a' .. 'z' | 'A' .. 'Z' -> 0 | '0' .. '9' -> 1 | _ -> 2
let sign = function -1 -> "minus" | 0 -> "zero" | _ -> "other"
let mixed = function ("", 0., 1L, true, ()) -> 1 | _ -> 0
