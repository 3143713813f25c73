let narrowed (x : int) = x
let flexible (x : 'a) : 'b = x + 1
let linked (x : 'a) (y : 'a) = (x, y)
let wildcard (l : _ list) = l
let arrow : int -> int * int -> int list = fun a (b, c) -> [a; b; c]
let result = fun x : string -> x
let inside x = (x : float array)
