type inline = A of { x : int }
type plain = A of int
let unwrap (v : inline) = match v with A r -> r
