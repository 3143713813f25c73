let print = Printf.printf "%_a"
