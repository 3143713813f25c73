module type S = sig type t type u val x : t * u end
module type INT = S with type t = int
let narrow (m : (module S with type t = 'a and type u = bool)) = (m : (module INT with type u = bool))
