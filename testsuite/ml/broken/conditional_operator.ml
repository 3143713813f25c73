let f x = x > 0 ? 1 : 2
