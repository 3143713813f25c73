type 'a nest = Nil | Cons of 'a * ('a * 'a) nest

let seen = ref []
let rec note x t = match t with Nil -> seen := [x] | Cons (_, r) -> note x r
