type a = A | B
type b = A | C
let rec steps : a -> int = function B -> 1 + steps A | A -> 0
