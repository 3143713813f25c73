let roll () = Random.self_init (); 1 + Random.int 6
let pick a = a.(Random.int (Array.length a))
let timed f = let start = Sys.time () in let r = f () in (r, Sys.time () -. start)
let program = Filename.basename Sys.argv.(0)
let scratch () = Filename.temp_file "notes" ".txt"
