type 'a nest = Nil | Cons of 'a * ('a * 'a) nest

let rec ( +* ) n t = match t with Nil -> n | Cons (_, r) -> (n + 1) +* r
let rec (!!)t = match t with Nil -> 0 | Cons (_, r) -> !!r
