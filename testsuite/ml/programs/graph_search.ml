type graph = int list array

let distances (g : graph) start =
  let distance = Array.make (Array.length g) (-1) in
  let waiting = Queue.create () in
  let reach d v = if distance.(v) < 0 then begin distance.(v) <- d; Queue.add v waiting end in
  reach 0 start;
  while not (Queue.is_empty waiting) do
    let u = Queue.take waiting in
    List.iter (reach (distance.(u) + 1)) g.(u)
  done;
  distance

let topological successors roots =
  let rec visit path finished v =
    if List.mem v path then failwith "cycle"
    else if List.mem v finished then finished
    else v :: List.fold_left (visit (v :: path)) finished (successors v)
  in
  List.fold_left (visit []) [] roots
