(* OCaml accepts this module as it is, but makes `Make.drain` too narrow for its user. *)
module Make (S : Sigs.STREAM) = struct
  type 'a t = int * 'a S.stream

  let empty () = (0, S.nil ())
  let size (n, _) = n
  let cons x (n, s) = (n + 1, S.cons x s)
  let snoc (n, s) x = (n + 1, S.append s (S.cons x (S.nil ())))
  let uncons (n, s) = Option.map (fun (x, s) -> (x, (n - 1, s))) (S.uncons s)
  let unsnoc (n, s) = Option.map (fun (x, s) -> ((n - 1, S.reverse s), x)) (S.uncons (S.reverse s))

  let rec drain s = match S.uncons s with None -> [] | Some (x, s) -> x :: drain s
  and total s = List.fold_left ( + ) 0 (drain s)
end
