module rec M : sig
  module type S = sig val next : M.t end
  type t = End | More of (module S)
end = struct
  module type S = sig val next : M.t end
  type t = End | More of (module S)
end
let last = M.End
