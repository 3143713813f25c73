let choose x = match x with
  | Some given -> if true then given else "%d"
  | (None : (int -> string, unit, string) format option) -> "%x"
