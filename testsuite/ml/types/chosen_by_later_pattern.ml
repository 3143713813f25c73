type a = A | B
type b = A | C
type p = { x : int }
type q = { x : string }
let guard = function y when y = A -> 0 | B -> 1 | _ -> 2
let field = function (r, 0) -> r.x | ((_ : p), _) -> 0
