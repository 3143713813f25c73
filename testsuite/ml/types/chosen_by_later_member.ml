type a = A | B
type b = A | C
type p = { x : int }
type q = { x : string }
let rec first n = (second n).x and second _ : p = { x = 1 }
let rec test n = make n = A and make : int -> a = fun _ -> B
