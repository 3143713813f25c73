let next (type a) (x : a) = x + 1
