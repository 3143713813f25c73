let range a b = List.init (b - a + 1) (( + ) a)

let safe column placed =
  let rec check distance = function
    | [] -> true
    | c :: rest -> c <> column && abs (c - column) <> distance && check (distance + 1) rest
  in
  check 1 placed

let solutions n =
  let extend placed =
    range 1 n |> List.filter_map (fun c -> if safe c placed then Some (c :: placed) else None)
  in
  let rec rows k = if k = 0 then [[]] else List.concat_map extend (rows (k - 1)) in
  rows n

let draw board =
  let n = List.length board in
  List.iter (fun c -> print_endline (String.init n (fun i -> if i + 1 = c then 'Q' else '.'))) board

let () = List.iter draw (solutions 4)
