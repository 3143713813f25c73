(* The middle of a queue is a suspended queue of pairs. *)
type 'a digit = Zero | One of 'a | Two of 'a * 'a
type 'a t = Shallow of 'a digit | Deep of 'a digit * ('a * 'a) t Lazy.t * 'a digit

let empty () = Shallow Zero

let rec snoc queue y =
  match queue with
  | Shallow Zero -> Shallow (One y)
  | Shallow (One x) -> Deep (Two (x, y), lazy (empty ()), Zero)
  | Deep (front, middle, Zero) -> Deep (front, middle, One y)
  | Deep (front, middle, One x) -> Deep (front, lazy (snoc (Lazy.force middle) (x, y)), Zero)
  | Shallow (Two _) | Deep (_, _, Two _) -> assert false

let rec uncons = function
  | Shallow Zero -> None
  | Shallow (One x) -> Some (x, empty ())
  | Deep (Two (x, y), middle, rear) -> Some (x, Deep (One y, middle, rear))
  | Deep (One x, (lazy middle), rear) -> (
      match uncons middle with
      | None -> Some (x, Shallow rear)
      | Some ((y, z), rest) -> Some (x, Deep (Two (y, z), lazy rest, rear)))
  | Shallow (Two _) | Deep (Zero, _, _) -> assert false
