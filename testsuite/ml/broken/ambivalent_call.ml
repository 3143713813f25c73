type _ t = Int : int t
let clamp (type a) (w : a t) (x : a) = match w with Int -> max x 0
