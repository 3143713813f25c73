print_string "start";;
let a = 1;;
let b = 2 in print_int (a + b);;
let () = print_newline ()
let _ = a + 1
let c, (d, e) = 'c', ("d", 1.)
let f = 1 and g x = x
;;
