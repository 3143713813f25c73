type 'a ring = { zero : 'a; one : 'a; add : 'a -> 'a -> 'a; mul : 'a -> 'a -> 'a }

let integers = { zero = 0; one = 1; add = ( + ); mul = ( * ) }
let paths = { zero = infinity; one = 0.; add = min; mul = ( +. ) }

let tabulate n f = Array.init n (fun i -> Array.init n (f i))
let identity r n = tabulate n (fun i j -> if i = j then r.one else r.zero)

let multiply { zero; add; mul; _ } a b =
  tabulate (Array.length a) @@ fun i j ->
  let total = ref zero in
  Array.iteri (fun k x -> total := add !total (mul x b.(k).(j))) a.(i);
  !total

let rec power r m = function
  | 0 -> identity r (Array.length m)
  | n when n land 1 = 0 -> power r (multiply r m m) (n asr 1)
  | n -> multiply r m (power r m (n - 1))

let fibonacci n = (power integers [|[|1; 1|]; [|1; 0|]|] n).(0).(1)
