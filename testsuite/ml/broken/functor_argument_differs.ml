module F (X : Set.OrderedType) = struct end
module Point = struct
  type t = int * int
  let compare (a : t) b = a < b
end
module Points = F (Point)
