type (_, _) eq = Refl : ('a, 'a) eq
let pick (type a b) (w : (a, b) eq) (x : a) (y : b) first = let Refl = w in if first then x else y
