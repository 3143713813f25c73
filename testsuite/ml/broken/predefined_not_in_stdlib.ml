let one = Stdlib.Some 1
let none = Stdlib.None
let empty : int Stdlib.list = []
let zero : Stdlib.int = 0
