type 'a nest = Nil | Cons of 'a * ('a * 'a) nest

let rec count (* so far *) n (* the nest *)
    t (* here it comes *) =
  match t with Nil -> n | Cons (_, r) -> count (n + 1) r
