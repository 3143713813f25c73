(* `variance` gives the arguments of its fold in the wrong order. *)
let sum = List.fold_left ( +. ) 0.

let mean l = sum l /. float_of_int (List.length l)

let variance l =
  let m = mean l in
  List.fold_right (fun x acc -> acc +. (x -. m) ** 2.) 0. l

let median l =
  let a = Array.of_list (List.sort compare l) in
  let n = Array.length a in
  if n mod 2 = 1 then a.(n / 2)
  else (a.(n / 2 - 1) +. a.(n / 2)) /. 2.

let bounds = function
  | [] -> None
  | x :: rest -> Some (List.fold_left min x rest, List.fold_left max x rest)

let describe l = Printf.sprintf "mean %.2f, median %.2f" (mean l) (median l)
