module type S = sig type t val x : t end
module type INT = S with type t = int
let narrow (m : (module S with type t = bool)) = (m : (module INT))
