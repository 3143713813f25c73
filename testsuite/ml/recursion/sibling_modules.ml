module A = struct
  module B = struct type 'a t = Nil | Cons of 'a * 'a list t end
  module C = struct
    let rec size t = match t with B.Nil -> 0 | B.Cons (_, r) -> 1 + size r
  end
end
