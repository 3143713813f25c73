type a = A | B
type b = A | C
type p = { x : int }
type q = { x : string }
let constant (v : a) = let A = v in 1
let nested (v : a) = let (A, n) = (v, 1) in n
