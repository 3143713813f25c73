type ring = { value : int; next : ring }
let rec ones = 1 :: ones
let rec a = { value = 1; next = b } and b = { value = 2; next = a }
let rec later = lazy (Lazy.force later + 1)
let rec counted = let calls = ref 0 in fun n -> incr calls; if n = 0 then !calls else counted (n - 1)
let rec plain = 1 + 2
