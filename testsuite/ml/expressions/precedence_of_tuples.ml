let functions = fun x -> x, fun y -> y
let one_pair = [1, 2]
let assign r = r := 1, 'a'
let compare a b c = a = b, c
let constructor x = Some x, x
let body = let x = 1 in x, x
let trailing = [1; 2;], [|'a';|]
