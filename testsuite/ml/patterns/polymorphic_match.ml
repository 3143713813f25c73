let both = match (fun x -> x) with id -> (id 1, id "a")
let lists = match [] with l -> (1 :: l, 'a' :: l)
let parts = match (None, fun x -> x) with (n, f) -> (f n = Some 1, f n = Some "")
