type t = Box of { w : int }
let f r = Box { r with w = 1 }
