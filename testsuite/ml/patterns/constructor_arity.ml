type t = Two of int * int | One of (int * int)
let is_two = function Two _ -> true | One _ -> false
let pair = function Two (a, b) -> (a, b) | One p -> p
let make p = (One p, One (1, 2), Two (1, 2))
let none = function None _ -> true | _ -> false
