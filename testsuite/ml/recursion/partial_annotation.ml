type 'a nest = Nil | Cons of 'a * ('a * 'a) nest

let rec size : 'a. 'a nest -> _ = fun t -> match t with Nil -> 0 | Cons (_, r) -> 1 + size r
