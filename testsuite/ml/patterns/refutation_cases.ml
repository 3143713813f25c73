type _ t = Int : int t | Pair : 'a t * 'b t -> ('a * 'b) t
type never = |
type holder = A of never | B of int * never | C of { inside : never }
let size : type a. a t -> int = function Int -> 0 | Pair _ -> 1 | _ -> .
let only_int : int t -> int = function Int -> 0 | _ -> .
let absurd (h : holder) = match h with A _ | B _ | C _ -> .
