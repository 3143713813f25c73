type tree = Leaf | Node of tree * int * tree
let value = function Leaf -> 0 | Node (_, v) -> v
