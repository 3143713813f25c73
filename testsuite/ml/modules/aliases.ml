module L = List
module H = Hashtbl
let doubled = L.map (fun x -> 2 * x)
let table () : (string, int) H.t = H.create 1
