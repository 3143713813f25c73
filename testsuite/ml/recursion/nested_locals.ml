type 'a nest = Nil | Cons of 'a * ('a * 'a) nest

let rec outer t =
  let rec inner u = match u with Nil -> 0 | Cons (_, r) -> inner r in
  let rec length l = match l with [] -> 0 | _ :: r -> 1 + length r in
  match t with Nil -> length [] | Cons (_, r) -> inner t + outer r
