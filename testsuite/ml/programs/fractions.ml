module Fraction = struct
  type t = { num : int; den : int }

  let rec gcd a b = if b = 0 then abs a else gcd b (a mod b)
  let make num den =
    if den = 0 then raise Division_by_zero;
    let g = gcd num den * compare den 0 in
    { num = num / g; den = den / g }
  let ( + ) a b = make (a.num * b.den + b.num * a.den) (a.den * b.den)
  let ( ~- ) a = { a with num = -a.num }
  let ( - ) a b = a + -b
  let to_string = function
    | { num; den = 1 } -> string_of_int num
    | { num; den } -> Printf.sprintf "%d/%d" num den
end

let rec harmonic n =
  if n = 0 then Fraction.make 0 1
  else let rest = harmonic (n - 1) in Fraction.(make 1 n + rest)

let () = print_endline @@ Fraction.to_string @@ harmonic 10
