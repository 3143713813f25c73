(* The last case of `insertions` conses where it should map. *)
let rec choose k l =
  match k, l with
  | 0, _ -> [[]]
  | _, [] -> []
  | _, x :: rest -> List.map (fun c -> x :: c) (choose (k - 1) rest) @ choose k rest

let rec insertions x = function
  | [] -> [[x]]
  | y :: rest as l -> (x :: l) :: y :: insertions x rest

let rec permutations = function
  | [] -> [[]]
  | x :: rest -> List.concat_map (insertions x) (permutations rest)

let product a b =
  List.concat_map (fun x -> List.map (fun y -> (x, y)) b) a

let () =
  print_int (List.length (permutations [1; 2; 3]))
