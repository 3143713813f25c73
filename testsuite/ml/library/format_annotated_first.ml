let plain = "%d"
let count : _ format = "%d"
let show () = Printf.sprintf count 1
