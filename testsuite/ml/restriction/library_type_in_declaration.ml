type ('a, 'b) t = Cell of 'a list ref | Later of 'b Seq.t
let cell = Fun.id (Cell (ref []))
