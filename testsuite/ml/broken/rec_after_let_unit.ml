let rec loop = let () = print_newline () in fun n -> loop n
