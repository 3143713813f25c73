type answer = true | false | Maybe
let score = function true -> 1 | Maybe -> 2 | false -> 3
let test n = if n = 0 then false else Maybe
let usual = not true
type nothing = ()
let show () = print_int 1
