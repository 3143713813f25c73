let id x = x
let const x _ = x
let compose f g x = f (g x)
let substitute f g x = f x (g x)
let curry f x y = f (x, y)
let uncurry f (x, y) = f x y
let pair = let twice f x = f (f x) in (twice succ 0, twice not true)
