let id (type a) (x : a) : a = x
let pair (type a b) (x : a) (y : b) = (x, y)
let empty = fun (type t) () -> ([] : t list)
let use = (id 1, id 'a')
