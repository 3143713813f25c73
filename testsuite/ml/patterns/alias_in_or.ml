let both f a b = match a, b with
  | (Error _ as e), _ | _, (Error _ as e) -> e
  | Ok x, Ok y -> Ok (f x y)
let f = function (None as x, _) | (_, (None as x)) -> x | _ -> Some 1
