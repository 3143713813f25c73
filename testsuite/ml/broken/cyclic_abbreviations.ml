type a = b * int
and b = a -> int
