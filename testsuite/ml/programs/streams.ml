type 'a stream = Cons of 'a * 'a stream Lazy.t

let head (Cons (x, _)) = x
let tail (Cons (_, lazy rest)) = rest
let rec iterate f x = Cons (x, lazy (iterate f (f x)))
let rec take n s = if n <= 0 then [] else head s :: take (n - 1) (tail s)
let rec zip f a b = Cons (f (head a) (head b), lazy (zip f (tail a) (tail b)))

let rec filter p s =
  if p (head s) then Cons (head s, lazy (filter p (tail s)))
  else filter p (tail s)

let primes =
  let rec sieve s =
    let p = head s in
    Cons (p, lazy (sieve (filter (fun n -> n mod p > 0) (tail s))))
  in
  sieve (iterate succ 2)

let rec fibonacci = Cons (0, lazy (Cons (1, lazy (zip ( + ) fibonacci (tail fibonacci)))))
