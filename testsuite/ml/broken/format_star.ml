let print = Printf.printf "%*c"
