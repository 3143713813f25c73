let f (x : 'a list as 'a) = x
