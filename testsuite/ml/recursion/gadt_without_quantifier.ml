type _ term =
  | Int : int -> int term
  | Less : int term * int term -> bool term
  | If : bool term * 'a term * 'a term -> 'a term
  | Pair : 'a term * 'b term -> ('a * 'b) term
  | First : ('a * 'b) term -> 'a term
let rec eval (type a) (term : a term) : a =
  match term with
  | Int n -> n
  | Less (x, y) -> eval x < eval y
  | If (c, x, y) -> if eval c then eval x else eval y
  | Pair (x, y) -> (eval x, eval y)
  | First p -> fst (eval p)
