let f a b =
  match a with
  | Some _ -> match b with [] -> 0 | _ :: _ -> 1
  | None -> 2
