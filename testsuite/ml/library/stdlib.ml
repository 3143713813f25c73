let numbers x = (abs x, truncate (sqrt (float x)), x land 1, x lsl 2, max_int)
let texts s = (int_of_string_opt s, s ^ string_of_float nan, bool_of_string s)
let order a b = (compare a b, min a b, a == b)
let first_line path = let c = open_in path in let l = input_line c in close_in c; l
let fail s = if s = "" then invalid_arg s else failwith s
