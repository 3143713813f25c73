type 'a t = A : 'a -> 'a t
let make () : 'a t = assert false
let weak = make ()
