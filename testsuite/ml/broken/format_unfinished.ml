let text = Printf.sprintf "100%"
