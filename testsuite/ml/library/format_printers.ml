let custom p x = Printf.printf "<%a>" p x
let as_string p x = Printf.sprintf "<%a>" p x
let thunk f = Printf.eprintf "%t" f
let into b = Printf.bprintf b "%d%a"
let onto c = Printf.fprintf c "%s"
