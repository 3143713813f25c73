external identity : 'a -> 'a = "%identity"
external add : int -> int -> int = "%addint"
let three = add (identity 1) 2
let same = identity
