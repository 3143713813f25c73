type ('a, 'b) t = { one : 'a; two : 'a; other : 'b }
let set_one r one = { r with one }
let set_both r x = { r with one = x; two = x }
let set_other r other = { r with other }
