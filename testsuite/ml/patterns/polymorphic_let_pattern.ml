let first, second = (fun x -> x), (fun x y -> (y, x))
let Some nothing = Some []
let used = let (f, l) = ((fun x -> x), []) in (f 1 :: l, f true :: l)
