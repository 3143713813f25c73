type 'a u = U
type 'a t = {mutable m : 'a u}
let x = Fun.id {m = U}
