let copy = List.map (fun x -> x)
let both = (copy [1], copy ["a"])
