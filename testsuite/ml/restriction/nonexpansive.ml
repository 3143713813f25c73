type 'a box = { run : 'a -> 'a }
let through_let = let n = 1 in fun x -> (n, x)
let through_if = if Random.bool () then fun x -> x else fun x -> x
let through_sequence = print_newline (); fun x -> x
let through_match = match 1 with 0 -> (fun x -> x) | _ -> fun x -> x
let record = { run = fun x -> x }
let field = record.run
let constructed = Some [fun x -> x]
let empty_array = [||]
let delayed = lazy (fun x -> x)
