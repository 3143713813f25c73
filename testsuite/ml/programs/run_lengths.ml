type 'a run = Single of 'a | Repeated of int * 'a

let encode l =
  let close n x = if n = 1 then Single x else Repeated (n, x) in
  let rec go n current = function
    | [] -> [close n current]
    | x :: rest when x = current -> go (n + 1) current rest
    | x :: rest -> close n current :: go 1 x rest
  in
  match l with [] -> [] | x :: rest -> go 1 x rest

let decode runs =
  runs
  |> List.concat_map (function
       | Single x -> [x]
       | Repeated (n, x) -> List.init n (fun _ -> x))

let () =
  assert (decode (encode [1; 1; 2]) = [1; 1; 2]);
  assert (encode ["a"] = [Single "a"])
