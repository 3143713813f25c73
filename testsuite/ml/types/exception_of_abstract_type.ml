let f (type a) (x:a) = let exception E of a in try raise (E x) with E y -> y
