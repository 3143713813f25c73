type 'a nest = Nil | Cons of 'a * ('a * 'a) nest

let rec size t : int = match t with Nil -> 0 | Cons (_, r) -> 1 + size r
let rec adder t : int -> int = match t with Nil -> succ | Cons (_, r) -> adder r
let rec both t: int * bool=match t with Nil -> (0, true) | Cons (_, r) -> both r
