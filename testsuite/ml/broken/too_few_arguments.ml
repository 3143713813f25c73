let add a b = a + b
let four = add 1 + 3
