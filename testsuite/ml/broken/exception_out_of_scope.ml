module M = struct exception X end
let f () = raise X
