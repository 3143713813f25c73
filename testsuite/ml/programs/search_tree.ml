type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree

let rec insert x = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (l, v, r) as t ->
      if x < v then Node (insert x l, v, r)
      else if x > v then Node (l, v, insert x r)
      else t

let rec smallest = function
  | Leaf -> raise Not_found
  | Node (Leaf, v, _) -> v
  | Node (l, _, _) -> smallest l

let rec remove x = function
  | Leaf -> Leaf
  | Node (l, v, r) when x < v -> Node (remove x l, v, r)
  | Node (l, v, r) when x > v -> Node (l, v, remove x r)
  | Node (l, _, Leaf) -> l
  | Node (l, _, r) -> let m = smallest r in Node (l, m, remove m r)

let rec fold f acc = function Leaf -> acc | Node (l, v, r) -> fold f (f (fold f acc l) v) r
