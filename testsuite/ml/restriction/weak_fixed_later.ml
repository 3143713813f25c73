let cell = ref None
let identity = (fun x -> x) (fun x -> x)
let () = cell := Some (identity 1)
