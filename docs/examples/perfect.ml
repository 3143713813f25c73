(* A nested data type: each level holds pairs of what the level above holds. *)
type 'a perfect = Leaf of 'a | Node of ('a * 'a) perfect

let rec depth = function Leaf _ -> 0 | Node below -> 1 + depth below
