type _ t = Int : int t
let both (type a) (w : a t) (x : a) = match w with Int -> [ x; 0 ]
