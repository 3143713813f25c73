type json =
  | Null
  | Bool of bool
  | Number of float
  | String of string
  | List of json list
  | Object of (string * json) list

let separated b item = List.iteri (fun i x -> if i > 0 then Buffer.add_char b ','; item x)

let rec write b = function
  | Null -> Buffer.add_string b "null"
  | Bool v -> Printf.bprintf b "%B" v
  | Number n -> Printf.bprintf b "%.12g" n
  | String s -> Printf.bprintf b "\"%s\"" (String.escaped s)
  | List items -> Buffer.add_char b '['; separated b (write b) items; Buffer.add_char b ']'
  | Object fields ->
      Buffer.add_char b '{';
      separated b (fun (k, v) -> Printf.bprintf b "%S:%a" k write v) fields;
      Buffer.add_char b '}'

let to_string j = let b = Buffer.create 64 in write b j; Buffer.contents b
