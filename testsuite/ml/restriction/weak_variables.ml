let cell = ref []
let table = Hashtbl.create 8
let partial = List.map (fun x -> x)
let alias = cell
let push x = cell := x :: !cell
