type 'v formula =
  | Atom of 'v
  | Not of 'v formula
  | And of 'v formula * 'v formula
  | Or of 'v formula * 'v formula

let ( => ) a b = Or (Not a, b)
let rec atoms = function
  | Atom v -> [v]
  | Not f -> atoms f
  | And (a, b) | Or (a, b) -> List.sort_uniq compare (atoms a @ atoms b)
let rec holds truth = function
  | Atom v -> truth v
  | Not f -> not (holds truth f)
  | And (a, b) -> holds truth a && holds truth b
  | Or (a, b) -> holds truth a || holds truth b
let rec subsets = function
  | [] -> [[]]
  | x :: rest -> let s = subsets rest in s @ List.map (List.cons x) s
let valid f = List.for_all (fun s -> holds (fun v -> List.mem v s) f) (subsets (atoms f))
let checked = valid (Atom "p" => Atom "p"), valid (Atom 1)
