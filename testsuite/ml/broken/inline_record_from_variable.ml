type t = A of {x:int}
let f y = A y
