type t = Pair of int * int
let first (Pair (a, _ : int * int)) = a
