type 'a nest = Nil | Cons of 'a * ('a * 'a) nest

type 'a outer = 'a nest
module M = struct
  type nest = Unrelated
  let rec size t = match t with Nil -> 0 | Cons (_, r) -> 1 + size r
end
