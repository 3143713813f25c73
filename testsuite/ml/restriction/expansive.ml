type 'a slot = { mutable item : 'a list }
let hidden_state = let n = ref 0 in fun x -> incr n; x
let slot = { item = [] }
let array = [|[]|]
let handled = try fun x -> x with _ -> fun x -> x
let pair, other = (ref [], fun x -> x)
