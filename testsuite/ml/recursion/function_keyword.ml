type 'a nest = Nil | Cons of 'a * ('a * 'a) nest

let rec size = function Nil -> 0 | Cons (_, r) -> 1 + 2 * size r
let rec depth=fun t -> match t with Nil -> 0 | Cons (_, r) -> 1 + depth r
