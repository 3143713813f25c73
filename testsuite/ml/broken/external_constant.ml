external size : int = "size"
