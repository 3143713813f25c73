type 'a node = Two of 'a * 'a | Three of 'a * 'a * 'a
type 'a tree = Empty | Single of 'a | Deep of 'a list * 'a node tree * 'a list

let rec push a = function
  | Empty -> Single a
  | Single b -> Deep ([a], Empty, [b])
  | Deep ([b; c; d; e], m, s) -> Deep ([a; b], push (Three (c, d, e)) m, s)
  | Deep (p, m, s) -> Deep (a :: p, m, s)
let rec fold f t z =
  match t with
  | Empty -> z
  | Single a -> f a z
  | Deep (p, m, s) -> List.fold_right f p (fold (node f) m (List.fold_right f s z))
and node f n z = match n with Two (a, b) -> f a (f b z) | Three (a, b, c) -> f a (f b (f c z))
