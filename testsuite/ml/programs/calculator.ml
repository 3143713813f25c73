type token = Num of int | Op of char | Open | Close

let tokens s =
  let rec scan i =
    if i >= String.length s then []
    else match s.[i] with
      | ' ' | '\t' -> scan (i + 1)
      | '(' -> Open :: scan (i + 1)
      | ')' -> Close :: scan (i + 1)
      | ('+' | '*') as c -> Op c :: scan (i + 1)
      | '0' .. '9' as c -> Num (Char.code c - 48) :: scan (i + 1)
      | c -> Printf.ksprintf failwith "unexpected %C" c
  in scan 0

let rec sum ts =
  match product ts with
  | a, Op '+' :: rest -> let b, rest = sum rest in a + b, rest
  | other -> other
and product ts =
  match atom ts with
  | a, Op '*' :: rest -> let b, rest = product rest in a * b, rest
  | other -> other
and atom = function
  | Num n :: rest -> n, rest
  | Open :: rest -> (match sum rest with n, Close :: rest -> n, rest | _ -> failwith "unclosed")
  | _ -> failwith "expected a number"
