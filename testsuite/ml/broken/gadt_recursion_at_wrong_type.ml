type _ term = Int : int -> int term | Zero : int term -> bool term
let rec eval (type a) (term : a term) : a = match term with Int n -> n | Zero x -> not (eval x)
