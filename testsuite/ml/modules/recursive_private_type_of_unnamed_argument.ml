module Make (_ : sig end) = struct type t = private [ `Next of t ] end
module M = Make (struct end)
let next (x : M.t) = (x :> [ `Next of M.t ])
