(* A program may hold nothing. *)
