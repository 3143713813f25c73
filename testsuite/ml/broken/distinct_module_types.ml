module A = struct type t = T end
module B = struct type t = T end
let same = A.T = B.T
