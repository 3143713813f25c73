module type S = sig type t = int end
type packed = (module S with type t = int)
