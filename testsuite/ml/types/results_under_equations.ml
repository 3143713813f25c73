type _ t = Int : int t | Text : string t
let annotated (type a) (w : a t) (x : a) b : a = match w with Int -> if b then x else 0 | Text -> x
let computed (type a) (w : a t) (x : a) = match w with Int -> x + 1 | Text -> String.length x
let unchanged (type a) (w : a t) (x : a) = match w with Int -> ignore (x + 1); x | Text -> x
let inner (type a) (w : a t) (x : a) = match w with Int -> (max x 0 : int) | Text -> 0
let second (type a) (w : a t) (x : a) = match w with Text -> 0 | Int -> max x 0
let nested (type a b) (v : a t) (w : b t) (x : a) =
  match v with Int -> (match w with Int -> x | Text -> 0) | Text -> x
let named (type a) (w : a t) (x : a) = match w with Int -> let y = Fun.id x in ignore (y + 1); y | Text -> x
