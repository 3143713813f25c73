type 'a sequence = Nil | Even of ('a * 'a) sequence | Odd of 'a * ('a * 'a) sequence

let rec cons : 'a. 'a -> 'a sequence -> 'a sequence =
 fun x -> function
  | Nil -> Odd (x, Nil)
  | Even pairs -> Odd (x, pairs)
  | Odd (y, pairs) -> Even (cons (x, y) pairs)

let rec nth : 'a. int -> 'a sequence -> 'a =
 fun i -> function
  | Nil -> raise Not_found
  | Odd (x, _) when i = 0 -> x
  | Odd (_, pairs) -> nth (i - 1) (Even pairs)
  | Even pairs ->
      let a, b = nth (i / 2) pairs in
      if i mod 2 = 0 then a else b

let of_list l = List.fold_right cons l Nil
let third = nth 2 (of_list ['a'; 'b'; 'c'])
let none = of_list []
