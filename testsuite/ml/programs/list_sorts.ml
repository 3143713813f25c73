let rec insert less x = function
  | y :: rest when less y x -> y :: insert less x rest
  | l -> x :: l
let insertion_sort less l = List.fold_right (insert less) l []

let rec halve = function
  | a :: b :: rest -> let l, r = halve rest in (a :: l, b :: r)
  | short -> (short, [])
let rec merge a b =
  match a, b with
  | [], l | l, [] -> l
  | x :: xs, y :: ys -> if x <= y then x :: merge xs b else y :: merge a ys
let rec merge_sort = function
  | ([] | [_]) as l -> l
  | l -> let a, b = halve l in merge (merge_sort a) (merge_sort b)

let rec quick_sort = function
  | [] -> []
  | pivot :: rest ->
      let low, high = List.partition (( > ) pivot) rest in
      quick_sort low @ pivot :: quick_sort high
