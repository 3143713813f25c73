type u = X of bool
module type A = sig type t = X of int end
module type B = A with type t = u
