let tables sizes = List.map Hashtbl.create sizes
let piped () = 16 |> Hashtbl.create
let annotated : int -> (int, int) Hashtbl.t = Hashtbl.create
type maker = { make : string -> string -> string }
let maker = { make = Filename.temp_file }
let command = Filename.quote_command "ls" []
let integers = Format.pp_print_list Format.pp_print_int
