type ('a, 'b) alt = Stop | Next of 'a * ('b, 'a) alt

let rec split t = match t with Stop -> ([], []) | Next (x, r) -> let b, a = split r in (x :: a, b)
