let add a b = a + b
let three : int = add (1, 2)
