let attempt f x = match f x with y -> Some y | exception Not_found -> None
let message f = match f () with exception Failure m -> m | 0 -> "zero" | _ -> "more"
let joined t k = match Hashtbl.find t k with None | exception Not_found -> 0 | Some n -> n
