type t = Top
module A = struct type t = Make of int let make n = Make n end
module B = struct type t = Make of string let make s = Make s let top () = Top end
let all = (Top, A.make 1, B.make "b")
let by_type : A.t = Make 1
