type 'a firsts = 'b list constraint 'a = 'b * int
type _ t = One : 'b -> ('b * int) firsts t
let one = One 1
