let id (x : integer) = x
