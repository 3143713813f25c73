(* `factors` forgets an argument of its helper in one call. *)
let sieve n =
  let prime = Array.make (n + 1) true in
  for i = 2 to n do
    if prime.(i) then
      for k = 2 to n / i do prime.(k * i) <- false done
  done;
  List.filter (fun i -> i > 1 && prime.(i)) (List.init (n + 1) Fun.id)

let factors n =
  let rec divide d n =
    if n = 1 then []
    else if n mod d = 0 then d :: divide d (n / d)
    else divide (d + 1)
  in
  divide 2 n

let goldbach n =
  let primes = sieve n in
  List.find_opt (fun p -> List.mem (n - p) primes) primes
