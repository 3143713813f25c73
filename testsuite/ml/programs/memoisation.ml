let memoise f =
  let known = Hashtbl.create 97 in
  let rec self x =
    try Hashtbl.find known x
    with Not_found ->
      let y = f self x in
      Hashtbl.add known x y;
      y
  in
  self

let fibonacci = memoise (fun fib n -> if n < 2 then n else fib (n - 1) + fib (n - 2))
let cached_identity = memoise (fun _ x -> x)

let edit_distance a b =
  let step d = function
    | 0, n | n, 0 -> n
    | i, j ->
        let cost = if a.[i - 1] = b.[j - 1] then 0 else 1 in
        min (d (i - 1, j - 1) + cost) (1 + min (d (i - 1, j)) (d (i, j - 1)))
  in
  memoise step String.(length a, length b)
