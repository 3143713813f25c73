(* Both members need an annotation, and both name the same variable. *)
type 'a nest = Stop | Next of 'a * ('a * 'a) nest

let rec even (t : 'a nest) = match t with Stop -> true | Next (_, rest) -> odd rest
and odd (t : 'a nest) = match t with Stop -> false | Next (_, rest) -> even rest
