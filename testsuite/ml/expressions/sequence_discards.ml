let first f x = f x; x
let number () = 1; "two"
