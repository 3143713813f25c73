type handle
type 'a maybe = 'a option = None | Some of 'a
let same (h : handle) = h
let get d = function None -> d | Some x -> x
let mapped = Option.map succ (Some 1)
