let makers = [Hashtbl.create; fun n -> Hashtbl.create n]
