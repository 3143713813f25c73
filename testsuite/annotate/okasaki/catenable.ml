(* The middle of a deque is a suspended deque of short deques. *)
module Make (D : Sigs.DEQUE) = struct
  type 'a t = Shallow of 'a D.t | Deep of 'a D.t * 'a D.t t Lazy.t * 'a D.t

  let empty () = Shallow (D.empty ())
  let is_short d = D.size d < 2
  let cons x = function Shallow d -> Shallow (D.cons x d) | Deep (f, m, r) -> Deep (D.cons x f, m, r)
  let snoc t x = match t with Shallow d -> Shallow (D.snoc d x) | Deep (f, m, r) -> Deep (f, m, D.snoc r x)
  let before short d = match D.uncons short with None -> d | Some (x, _) -> D.cons x d
  let after d short = match D.uncons short with None -> d | Some (x, _) -> D.snoc d x

  let rec uncons = function
    | Shallow d -> Option.map (fun (x, d) -> (x, Shallow d)) (D.uncons d)
    | Deep (f, m, r) ->
        let rest f =
          if not (is_short f) then Deep (f, m, r)
          else
            match uncons (Lazy.force m) with
            | None -> Shallow (before f r)
            | Some (d, m) -> Deep (before f d, lazy m, r)
        in
        Option.map (fun (x, f) -> (x, rest f)) (D.uncons f)

  let rec ( ++ ) left right =
    match (left, right) with
    | Shallow a, Shallow b ->
        if is_short a then Shallow (before a b)
        else if is_short b then Shallow (after a b)
        else Deep (a, lazy (empty ()), b)
    | Shallow d, Deep (f, m, r) -> if is_short d then Deep (before d f, m, r) else Deep (d, lazy (cons f (Lazy.force m)), r)
    | Deep (f, m, r), Shallow d -> if is_short d then Deep (f, m, after r d) else Deep (f, lazy (snoc (Lazy.force m) r), d)
    | Deep (f, m, r), Deep (g, n, s) -> Deep (f, lazy (snoc (Lazy.force m) r ++ cons g (Lazy.force n)), s)
end
