type _ t = Function : (int -> int) t
type (_, _) eq = Refl : ('a, 'a) eq
let make : type a. a t -> a = fun Function -> fun x -> x
let cast : type a b. (a, b) eq -> a -> b = fun Refl x -> x
let open_result (type a) (Refl : (a, int) eq) (x : a) = x + 1
