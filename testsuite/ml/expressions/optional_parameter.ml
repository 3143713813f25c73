let greet ?(name = "world") () = "hello " ^ name
