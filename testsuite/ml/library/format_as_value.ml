let fail fmt = Printf.ksprintf failwith fmt
let log fmt = Printf.printf ("log: " ^^ fmt ^^ "\n")
let stored : (int -> string, unit, string) format = "%d"
let converted = format_of_string "%s"
let use n = log "%d %s" n (Printf.sprintf stored n); fail "%c" 'x'
let choose c = Printf.printf (if c then "%d" else "%x")
