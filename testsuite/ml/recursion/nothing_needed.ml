let rec map f l = match l with [] -> [] | x :: r -> f x :: map f r
let rec blanks n = if n = 0 then [] else let rest = blanks (n - 1) in None :: rest
let rec even l = match l with [] -> true | _ :: r -> odd r
and odd l = match l with [] -> false | _ :: r -> even r
