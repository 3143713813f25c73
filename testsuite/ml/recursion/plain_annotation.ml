type 'a nest = Nil | Cons of 'a * ('a * 'a) nest

let rec size : 'a nest -> int = fun t -> match t with Nil -> 0 | Cons (_, r) -> 1 + size r
let rec (depth : _ nest -> int) = fun t -> match t with Nil -> 0 | Cons (_, r) -> 1 + depth r
let rec height : _ (* any nest *) -> int = fun t -> match t with Nil -> 0 | Cons (_, r) -> 1 + height r
let rec(width) = fun t -> match t with Nil -> 0 | Cons (_, r) -> 1 + width r
