let ( +! ) a b = a + b + 1
let ( >>= ) m f = match m with None -> None | Some x -> f x
let ( !! ) r = !(!r)
let ( ~~ ) = not
let ( ** ) f g x = f (g x)
let ( mod ) a b = a ^ b
let ( := ) a b = (a, b)
let uses = (1 +! 2, "a" mod "b", ~~true, (1 := 'c'))
let product = List.fold_left ( * ) 1
