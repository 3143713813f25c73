type 'a list = Nil | Cons of 'a * 'a list
let x = [1]
let y = Cons (1, Nil)
type int = Z | S of int
let rec n = function Z -> 0 | S k -> 1 + n k
