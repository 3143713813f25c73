type 'a t = Leaf of { id : int } | Node of 'a
let map f = function Leaf r -> Leaf r | Node x -> Node (f x)
