type +'a source = ..
type 'a source += Constant of 'a | Later : (unit -> 'a) -> 'a source
type 'a any = ..
type _ any += Sink : ('a -> unit) -> 'a any | Int : int any
let one = Constant 1
