type totals = { mutable lines : int; mutable words : int; mutable longest : string }

let rec read_lines channel acc =
  match input_line channel with
  | line -> read_lines channel (line :: acc)
  | exception End_of_file -> close_in channel; List.rev acc

let count totals line =
  let words = String.split_on_char ' ' line |> List.filter (( <> ) "") in
  totals.lines <- totals.lines + 1;
  totals.words <- totals.words + List.length words;
  words |> List.iter (fun w -> if String.(length w > length totals.longest) then totals.longest <- w)

let () =
  if Array.length Sys.argv <> 2 then begin
    Printf.eprintf "usage: %s FILE\n" Sys.argv.(0);
    exit 2
  end;
  let totals = { lines = 0; words = 0; longest = "" } in
  List.iter (count totals) (read_lines (open_in Sys.argv.(1)) []);
  Printf.printf "%6d %6d %s\n%!" totals.lines totals.words totals.longest
