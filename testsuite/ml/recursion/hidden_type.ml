type 'a nest = Nil | Cons of 'a * ('a * 'a) nest

type mark = Mark
module M = struct
  type mark = Other
  let rec marked t = match t with Nil -> Mark | Cons (_, r) -> marked r
end
