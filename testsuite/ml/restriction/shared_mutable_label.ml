(* Whether a record is a value depends on the type that is chosen for it. *)
type cell = { mutable contents : int list }
type box = { contents : int list }
type slot = { item : int }
type register = { mutable item : int }

let earlier_mutable = (({ contents = [] } : cell), fun y -> y)
let later_immutable = ({ contents = [] }, fun y -> y)
let earlier_immutable = (({ item = 1 } : slot), fun y -> y)
let later_mutable = ({ item = 1 }, fun y -> y)
