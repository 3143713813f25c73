type 'a nest = Nil | Cons of 'a * ('a * 'a) nest

let rec size t = match t with Nil -> 0 | Cons (_, r) -> step r
and step t = 1 + size t
