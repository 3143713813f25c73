type _ t = Int : int t
let pick (type a) (w : a t) (x : a) b = match w with Int -> if b then x else 0
