type 'a nest = Nil | Cons of 'a * ('a * 'a) nest

type other = Nil | Cons of int
let rec size (t : _ nest) = match t with Nil -> 0 | Cons (_, r) -> 1 + size r
