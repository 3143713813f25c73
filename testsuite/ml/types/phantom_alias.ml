type 'a tag = int
let f (x : 'a tag as 'a) = x
