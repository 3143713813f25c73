type _ t = Int : int t
let size (type a) (x : a) = match x with Int -> 1
