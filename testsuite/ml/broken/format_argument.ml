let () = Printf.printf "%d\n" "one"
