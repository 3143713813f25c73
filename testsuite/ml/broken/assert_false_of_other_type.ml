let never () = assert (false : int)
