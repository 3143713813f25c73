module List = struct let own = 1 end
open Stdlib
let reverse = List.rev
open Random
let roll = State.int
