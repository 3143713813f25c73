type 'a seq = Empty | Zero of ('a * 'a) seq | One of 'a * ('a * 'a) seq

let rec cons x s = match s with Empty -> One (x, Empty) | Zero r -> One (x, r) | One (y, r) -> Zero (cons (x, y) r)
let rec lookup i s =
  match s with
  | Empty -> raise Not_found
  | One (x, r) -> if i = 0 then x else lookup (i - 1) (Zero r)
  | Zero r -> let x, y = lookup (i / 2) r in if i mod 2 = 0 then x else y
let rec of_list l = match l with [] -> Empty | x :: r -> cons x (of_list r)
