type 'a nest = Nil | Cons of 'a * ('a * 'a) nest

let rec size (type a) (t : a nest) = match t with Nil -> 0 | Cons (_, r) -> 1 + size r
let outer (type b) (x : b) n =
  let rec go t = match t with Nil -> x | Cons (_, r) -> go r in
  go n
