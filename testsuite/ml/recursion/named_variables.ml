type 'a nest = Nil | Cons of 'a * ('a * 'a) nest

let rec size (t : 'a nest) : int = match t with Nil -> 0 | Cons (_, r) -> 1 + size r
let rec first (d : 'b) (t : 'a nest) = match t with Nil -> d | Cons (_, r) -> first d r
