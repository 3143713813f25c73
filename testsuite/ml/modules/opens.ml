module Real = struct
  let ( + ) = ( +. )
  let zero = 0.
end
let local a = let open Real in a + zero
let short a = Real.(a + a)
let listed = Real.[zero; zero + zero]
let outside a = a + a
open Real
let after a = a + a
