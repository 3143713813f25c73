module M = struct
  type wide = { a : int; b : int }
  type narrow = { a : int }
end
open M
let sum { a; b } = a + b
