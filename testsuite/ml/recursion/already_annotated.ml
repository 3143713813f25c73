type 'a nest = Nil | Cons of 'a * ('a * 'a) nest

let rec size : 'a. 'a nest -> int = fun t -> match t with Nil -> 0 | Cons (_, r) -> 1 + size r
let rec depth : type a. a nest -> int = fun t -> match t with Nil -> 0 | Cons (_, r) -> 1 + depth r
