type point = { x : float; y : float }
let norm { x; y } = sqrt (x *. x +. y *. y)
let abscissa { x = value; _ } = value
let odd () (a, _) [b] (Some c) = a + b + c
let contents { contents } = contents
let typed (a : int) ((b, _) : 'x * 'x) = (a, b)
