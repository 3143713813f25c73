let f x : int y : int = x + y
