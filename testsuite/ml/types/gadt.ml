type _ term = Int : int -> int term | Bool : bool -> bool term
