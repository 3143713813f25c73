let create () = Fun.id Hashtbl.create
