module State = struct
  type ('s, 'a) t = 's -> 'a * 's
  let return x : ('s, 'a) t = fun s -> (x, s)
  let ( >>= ) (m : ('s, 'a) t) (f : 'a -> ('s, 'b) t) : ('s, 'b) t =
   fun s -> let x, s = m s in f x s
  let get s = (s, s)
  let put s _ = ((), s)
end

type 'a tree = Tip of 'a | Branch of 'a tree * 'a tree

open State

let fresh = get >>= fun n -> put (n + 1) >>= fun () -> return n

let rec number = function
  | Tip x -> fresh >>= fun n -> return (Tip (n, x))
  | Branch (a, b) ->
      number a >>= fun a ->
      number b >>= fun b ->
      return (Branch (a, b))
