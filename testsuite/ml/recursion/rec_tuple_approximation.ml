module G = struct type pt = { x : int } end
let rec f () = (fst (g ())).x
and g () = ((assert false : G.pt), 1)
