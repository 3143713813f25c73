let a = (raise Exit, fun x -> x)
let b = (Exit |> raise, fun x -> x)
let c = (raise @@ Exit, fun x -> x)
let show = "%d" |> Printf.sprintf
