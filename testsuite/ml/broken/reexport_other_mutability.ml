type t = {x:int}
type u = t = {mutable x:int}
