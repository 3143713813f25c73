let next : 'a. 'a -> 'a = fun x -> x + 1
