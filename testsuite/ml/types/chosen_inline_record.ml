type plain = A of int
type inline = A of { x : int }
let number (v : plain) = match v with A n -> n
let field (A r) = r.x
