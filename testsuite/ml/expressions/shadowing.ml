let x = 1
let x = (x, x)
let f f = f
let swap a b = let a = b and b = a in (a, b)
let length l = let l = List.length l in l
let succ x = float (succ x)
