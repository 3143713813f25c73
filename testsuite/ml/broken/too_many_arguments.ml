let add a b = a + b
let six = add 1 2 3
