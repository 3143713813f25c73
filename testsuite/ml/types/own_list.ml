type 'a list = Nil | Cons of 'a * 'a list
type 'a option = None | Some of 'a
let head = function Nil -> None | Cons (x, _) -> Some x
let rec append a b = match a with Nil -> b | Cons (x, rest) -> Cons (x, append rest b)
