let measure (f : width:int -> int) = f ~width:1
let one = measure (fun width -> width)
