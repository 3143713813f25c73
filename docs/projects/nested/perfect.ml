type 'a t = Leaf of 'a | Fork of ('a * 'a) t
let rec depth = function Leaf _ -> 0 | Fork t -> 1 + depth t
