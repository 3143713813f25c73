type cell = Dead | Alive

let random n = Array.init n (fun _ -> Array.init n (fun _ -> if Random.float 1. < 0.3 then Alive else Dead))

let neighbours world i j =
  let n = Array.length world and count = ref 0 in
  for di = -1 to 1 do
    for dj = -1 to 1 do
      if (di, dj) <> (0, 0) && world.((i + di + n) mod n).((j + dj + n) mod n) = Alive then incr count
    done
  done;
  !count

let step world =
  world |> Array.mapi (fun i -> Array.mapi (fun j cell ->
    match cell, neighbours world i j with
    | Alive, (2 | 3) | Dead, 3 -> Alive
    | _ -> Dead))

let show row = Bytes.init (Array.length row) (fun j -> if row.(j) = Alive then '#' else ' ')
let print = Array.iter (fun row -> print_bytes (show row); print_newline ())
