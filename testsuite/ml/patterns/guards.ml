let find p = function x :: _ when p x -> Some x | _ -> None
let order = function (a, b) when a > b -> (b, a) | pair -> pair
