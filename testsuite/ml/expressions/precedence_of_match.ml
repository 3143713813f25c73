let nested a b =
  match a with
  | 0 -> "zero"
  | _ -> match b with 'a' -> "a" | 'b' -> "b" | _ -> "other"
let sequence = function [] -> print_newline (); 0 | _ -> print_newline (); 1
let piped l = l |> List.map @@ fun x -> x + 1
let closed a = begin match a with true -> 1 | false -> 0 end + 1
