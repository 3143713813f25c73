module F (X : sig type t val compare : t -> t -> int end) = struct end
module Points = F (struct type t = int * int  let compar = compare end)
