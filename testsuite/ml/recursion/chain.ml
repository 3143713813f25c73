let rec a x y = if true then 0 else a y x
let rec b x y = if true then a 1 true else b x y
let rec c x y = if true then b x y else c y x
let used = c 1 "one"
