let f x y = x > y ? x : y
