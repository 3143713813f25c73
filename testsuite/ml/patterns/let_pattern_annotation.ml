type ipt = { x : int; y : int }
type fpt = { x : float; y : float }
let sum p = let { x; y } : ipt = p in x + y
