let print format = Printf.sprintf "%(%d%a%)" format
