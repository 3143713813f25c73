module type S = sig val n : int end
let pair () = (1, (module struct let n = 2 end : S))
let sum = let one, (module M) = pair () in one + M.n
