let sequence c = if c then print_string "a"; 1
let assign c r = if c then r := 1 else r := 2
let tuple c = if c then 1, "a" else 2, "b"
let dangling a b = if a then if b then print_int 1 else print_int 2
let operand c = 1 + if c then 2 else 3 * 4
