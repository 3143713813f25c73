module type S = sig val v : int end
module type T = sig val v : int val w : int end
let f (m : (module T)) = (m :> (module S))
