module P = struct type p = { a : int; b : int } end
module Q = struct type q = { a : int; b : int } end
let v = { P.a = 1; Q.b = 2 }
