let swap a i j =
  let saved = a.(i) in
  a.(i) <- a.(j);
  a.(j) <- saved

let selection_sort a =
  let n = Array.length a in
  for i = 0 to n - 2 do
    let best = ref i in
    for j = i + 1 to n - 1 do
      if a.(j) < a.(!best) then best := j
    done;
    swap a i !best
  done

let search a x =
  let low = ref 0 and high = ref (Array.length a) in
  while !low < !high do
    let middle = (!low + !high) / 2 in
    if a.(middle) < x then low := middle + 1 else high := middle
  done;
  if !low < Array.length a && a.(!low) = x then Some !low else None
