type 'a perfect = Leaf of 'a | Node of ('a * 'a) perfect
let four = Node (Node (Leaf ((1, 2), (3, 4))))
let top = function Leaf x | Node (Leaf (x, _)) -> Some x | _ -> None
