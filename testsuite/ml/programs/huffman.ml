type 'a code = Symbol of 'a | Fork of 'a code * 'a code

let frequencies items =
  let counts = Hashtbl.create 16 in
  let count x = match Hashtbl.find_opt counts x with Some r -> incr r | None -> Hashtbl.add counts x (ref 1) in
  List.iter count items;
  Hashtbl.fold (fun x n l -> (!n, Symbol x) :: l) counts []

let rec build weighted =
  match List.sort (fun (a, _) (b, _) -> a - b) weighted with
  | [] -> invalid_arg "build"
  | [_, tree] -> tree
  | (m, a) :: (n, b) :: rest -> build ((m + n, Fork (a, b)) :: rest)

let rec table prefix = function
  | Symbol x -> [x, List.rev prefix]
  | Fork (a, b) -> table (false :: prefix) a @ table (true :: prefix) b

let encode items =
  let codes = table [] (build (frequencies items)) in
  List.concat_map (fun x -> List.assoc x codes) items
