type own = None | Some of int
type list = Nil
open Stdlib
let one = Some 1
let nil : list = Nil
let missing = Stdlib.Not_found
let cell : int Stdlib.ref = Stdlib.ref 1
