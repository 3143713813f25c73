let size (table : int Hashtbl.t) = 0
