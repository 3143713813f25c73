type _ t = Int : int t | Text : string t
let some (type a) (w : a t) (x : a) = match w with Int -> Some (x + 1) | Text -> None
let pair (type a) (w : a t) (x : a) = match w with Int -> (x, x + 1) | Text -> (x, 0)
let all (type a) (w : a t) (x : a) = match w with Text -> [ 1 ] | Int -> [ x; 0 ]
let chain (type a) (w : a t) (x : a) = match w with Int -> x :: x :: [] | Text -> [ x ]
