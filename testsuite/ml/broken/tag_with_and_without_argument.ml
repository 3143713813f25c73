let f x = if true then `A else `A x
