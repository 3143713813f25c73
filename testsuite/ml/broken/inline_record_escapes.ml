type t = Box of { size : int }
let unwrap (Box b) = b
