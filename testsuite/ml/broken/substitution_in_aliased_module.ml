module type S = sig module M : sig type t end module N = M end
module type T = S with type M.t := int
