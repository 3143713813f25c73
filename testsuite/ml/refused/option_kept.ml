let create = Hashtbl.create
