module Points = Set.Make (struct type t = int * int  let compar = compare end)
