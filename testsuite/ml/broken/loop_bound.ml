let () = for i = 0 to 1.5 do print_int i done
