let padded = Printf.printf "%5d|%-10s|%08.3f|%+d|% d|%#x\n"
let starred = Printf.sprintf "%*d %.*f %*.*f"
