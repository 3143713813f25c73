type a = A of int
type b = A of string
let f (v:a) = let A n = v and m = 1 in n
