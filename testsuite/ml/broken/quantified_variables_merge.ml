let pick : 'a 'b. 'a -> 'b -> 'a = fun a b -> if true then a else b
