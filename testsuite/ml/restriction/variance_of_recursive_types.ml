type 'a even = Zero | Even of 'a odd
and 'a odd = Odd of 'a ref * 'a even
type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
type +'a promised
type 'a opaque
let even = Fun.id Zero
let tree = Fun.id Leaf
let promised : 'a promised option = Fun.id None
let opaque : 'a opaque option = Fun.id None
