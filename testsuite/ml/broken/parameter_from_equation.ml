type _ t = Function : (int -> int) t
let make : type a. a t -> a = fun Function x -> x
