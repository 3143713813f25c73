module type S = sig type t = A end
type u = A
type packed = (module S with type t = u)
