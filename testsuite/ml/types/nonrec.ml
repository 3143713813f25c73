type t = int
module Many = struct
  type nonrec t = t list
  let sum (l : t) = List.fold_left ( + ) 0 l
end
