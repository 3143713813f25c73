let chain f g x = Option.bind (f x) g
let forced o = Option.get (Option.join o)
let described r = Result.map_error Printexc.to_string r
let qualified = (Option.Some 1, Result.Ok 'a')
let side = function Either.Left x -> x | Either.Right y -> int_of_string y
