module A = struct module M = struct type t = int list end module N : sig type t end = M end
module B = A
module C : module type of B.N = A.N
let same (x : C.t) : A.N.t = x
