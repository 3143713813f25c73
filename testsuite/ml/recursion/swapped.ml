let rec swap n x y = if n = 0 then 0 else swap (n - 1) y x
let rec straight n x y = if n = 0 then 0 else straight (n - 1) x y
