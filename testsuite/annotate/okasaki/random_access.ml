(* A binary number, each of whose digits holds pairs of what the one before holds. *)
module Make (S : Sigs.STREAM) = struct
  type 'a t = Nil | Zero of ('a * 'a) t | One of 'a * ('a * 'a) t

  let empty = Nil

  let rec cons x = function
    | Nil -> One (x, Nil)
    | Zero pairs -> One (x, pairs)
    | One (y, pairs) -> Zero (cons (x, y) pairs)

  let rec length ?(from = 0) = function
    | Nil -> from
    | Zero pairs -> from + (2 * length pairs)
    | One (_, pairs) -> length ~from:(from + 1) (Zero pairs)

  let rec get ~at = function
    | Nil -> raise Not_found
    | One (x, pairs) -> if at = 0 then x else get ~at:(at - 1) (Zero pairs)
    | Zero pairs ->
        let x, y = get ~at:(at / 2) pairs in
        if at mod 2 = 0 then x else y

  let rec update ~at f = function
    | Nil -> raise Not_found
    | One (x, pairs) -> if at = 0 then One (f x, pairs) else cons x (update ~at:(at - 1) f (Zero pairs))
    | Zero pairs ->
        let in_pair (x, y) = if at mod 2 = 0 then (f x, y) else (x, f y) in
        Zero (update ~at:(at / 2) in_pair pairs)

  let rec unpair pairs =
    match S.uncons pairs with None -> S.nil () | Some ((x, y), rest) -> S.cons x (S.cons y (unpair rest))

  let rec to_stream = function
    | Nil -> S.nil ()
    | Zero pairs -> unpair (to_stream pairs)
    | One (x, pairs) -> S.cons x (unpair (to_stream pairs))
end
