(* Outer (* inner *) "a string with *)" and '"' too. *)
(** A documentation comment. *)
[@@@warning "-32"]
let[@inline] double x = (x [@explained "twice"]) * 2 [@@since "1"]
type t = A [@first] | B [@@deriving show, eq]
let rec count n = if n = 0 then A else (count [@tailcall]) (n - 1)
let x' = (* it's fine *) 'x'
