let f = let exception E in fun x -> x
