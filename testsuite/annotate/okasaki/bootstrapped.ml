(* The middle of a queue is a queue of reversed rears. *)
module Make (S : Sigs.STREAM) : Sigs.QUEUE = struct
  open S

  type 'a t = Empty | Queue of 'a parts
  and 'a parts = { ahead : int; front : 'a stream; middle : 'a stream t; behind : int; rear : 'a stream }

  let empty () = Empty

  let rec balance q =
    if q.behind <= q.ahead then refill q
    else refill { q with ahead = q.ahead + q.behind; middle = snoc q.middle (reverse q.rear); behind = 0; rear = nil () }

  and refill q =
    match S.uncons q.front with
    | Some _ -> Queue q
    | None -> ( match uncons q.middle with None -> Empty | Some (front, middle) -> Queue { q with front; middle })

  and snoc queue x =
    match queue with
    | Empty -> Queue { ahead = 1; front = cons x (nil ()); middle = Empty; behind = 0; rear = nil () }
    | Queue q -> balance { q with behind = q.behind + 1; rear = cons x q.rear }

  and uncons = function
    | Empty -> None
    | Queue q -> Option.map (fun (x, front) -> (x, balance { q with ahead = q.ahead - 1; front })) (S.uncons q.front)
end
