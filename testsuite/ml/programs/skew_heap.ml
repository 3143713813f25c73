module Heap = struct
  type 'a t = Empty | Node of { top : 'a; left : 'a t; right : 'a t }

  let rec merge a b =
    match a, b with
    | Empty, h | h, Empty -> h
    | Node x, Node y when x.top <= y.top -> Node { x with left = merge x.right b; right = x.left }
    | _ -> merge b a
  let add top h = merge (Node { top; left = Empty; right = Empty }) h
  let pop = function
    | Empty -> None
    | Node { top; left; right } -> Some (top, merge left right)
end

let sort l = List.fold_right Heap.add l Heap.Empty |> Seq.unfold Heap.pop |> List.of_seq

let shortest edges source =
  let rec go settled heap =
    match Heap.pop heap with
    | None -> settled
    | Some ((_, v), heap) when List.mem_assoc v settled -> go settled heap
    | Some ((d, v), heap) ->
        go ((v, d) :: settled) (List.fold_left (fun h (w, c) -> Heap.add (d +. c, w) h) heap (edges v))
  in
  go [] Heap.(add (0., source) Empty)
