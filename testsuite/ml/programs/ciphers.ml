let rotate k = function
  | 'a' .. 'z' as c -> Char.chr ((Char.code c - 97 + k) mod 26 + 97)
  | 'A' .. 'Z' as c -> Char.chr ((Char.code c - 65 + k) mod 26 + 65)
  | c -> c

let caesar k = String.map (rotate k)

let vigenere key =
  String.mapi (fun i -> rotate (int_of_char key.[i mod String.length key] - 97))

let histogram text =
  let counts = Array.make 256 0 in
  String.iter (fun c -> let i = Char.code c in counts.(i) <- succ counts.(i)) text;
  counts

let checksum text =
  let mix h c = Int32.(add (mul h 31l) (of_int (Char.code c))) in
  String.fold_left mix 0l text

let () = Printf.printf "%s %08lx\n" (caesar 13 "Blue") (checksum "Blue")
