let f e : int : int = e
