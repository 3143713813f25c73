let positive x = assert (x > 0); x
let unreachable () = assert false
let check c = assert c
let get = function Some x -> x | None -> assert false
