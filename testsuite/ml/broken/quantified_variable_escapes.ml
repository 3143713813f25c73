let outer y = let inner : 'a. 'a -> 'a = fun _ -> y in inner
