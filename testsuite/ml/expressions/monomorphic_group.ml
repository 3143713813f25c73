let rec id x = x
and one () = id 1
let rec other x = x
and unrelated y = y + 1
