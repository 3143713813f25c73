module Point = struct
  type t = int * int
  let compare (a : t) b = a < b
end
module Points = Set.Make (Point)
