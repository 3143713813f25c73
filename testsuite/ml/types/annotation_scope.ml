let shared x y = let a : 'a = x in let b : 'a = y in (a, b)
let one (x : 'a) = x + 1
let another (x : 'a) = x ^ ""
