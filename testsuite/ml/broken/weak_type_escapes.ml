let r = ref []
let f x = r := [x]; x
type t = A
let () = r := [A]
