module Nest = struct
  type 'a t = Nil | Cons of 'a * ('a * 'a) t
  let rec size t = match t with Nil -> 0 | Cons (_, r) -> 1 + size r
end
let rec outside t = match t with Nest.Nil -> 0 | Nest.Cons (_, r) -> outside r
let locally n = let open Nest in let rec go t = match t with Nil -> 0 | Cons (_, r) -> 1 + go r in go n
