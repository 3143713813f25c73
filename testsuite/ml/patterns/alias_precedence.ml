let whole = function a, b as both -> (a, b, both)
let list = function x :: _ as l -> (x, l) | [] -> raise Exit
let then_cons = function Some _ as x :: _ -> x | _ -> None
