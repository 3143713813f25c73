type 'a stream = 'a cell Lazy.t
and 'a cell = Nil | Cons of 'a * 'a stream

let nil () = lazy Nil
let cons x s = lazy (Cons (x, s))
let uncons = function (lazy Nil) -> None | (lazy (Cons (x, s))) -> Some (x, s)

let rec append s t = lazy (match uncons s with None -> Lazy.force t | Some (x, s) -> Cons (x, append s t))

let reverse s =
  let rec onto t s = match uncons s with None -> t | Some (x, s) -> onto (cons x t) s in
  onto (nil ()) s
