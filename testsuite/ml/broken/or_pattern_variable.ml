let get = function Some x | None -> x
