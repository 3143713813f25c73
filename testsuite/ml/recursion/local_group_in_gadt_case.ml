type 'a nested = Flat of 'a | Nest of ('a * 'a) nested
type _ key = Depth : int key
let get (type a) (key : a key) tree : a =
  match key with Depth -> let rec depth = function Flat _ -> 0 | Nest n -> 1 + depth n in depth tree
