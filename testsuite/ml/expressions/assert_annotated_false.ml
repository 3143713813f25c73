let never () : int = assert (false : bool)
let any () = assert ((false : bool) : _)
let opened () = assert List.(false)
