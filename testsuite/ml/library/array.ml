let grid n = Array.make_matrix n n 0.
let squares n = Array.init n (fun i -> i * i)
let sorted a = let b = Array.copy a in Array.sort compare b; Array.to_list b
let zip a b = Array.map2 (fun x y -> (x, y)) a b
