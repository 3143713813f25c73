type (_, _) eq = Refl : ('a, 'a) eq
let pick (type a b) (Refl : (a, b) eq) (x : a) (y : b) first = if first then x else y
