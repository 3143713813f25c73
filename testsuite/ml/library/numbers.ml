let small a = Int.to_string (Int.max a Int.zero)
let area r = Float.pi *. Float.pow r 2.
let normal x = Float.classify_float x = FP_normal
let bit b = Bool.to_int (Bool.not b)
let widen a n = Int64.add (Int64.of_int32 (Int32.succ a)) (Int64.of_nativeint (Nativeint.neg n))
let nothing = Unit.to_string ()
