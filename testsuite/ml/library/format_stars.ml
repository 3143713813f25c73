let both = Printf.sprintf "%*.*f %.*ld"
let one_only = Printf.sprintf "%*.*s %.*s %5.*b %0.*s"
let none = Printf.sprintf "%.*c %*C %*t"
