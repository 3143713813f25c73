let subtract f = f -1
let apply f = f (-1)
let negate f x = - f x
let real x = -. x ** 2. +. - 1.
let plus x = + x - - x
let read f r = f !r - !r
