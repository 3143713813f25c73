type 'a box = { item : 'a }
let field f b = f b.item
let dereference r = !r.item
let matrix m i j = m.(i).(j) <- m.(j).(i) + 1
let letter a = a.(0).[1]
let wrap b = Some b.item.item
let logic a b c = not a && b < c || a
