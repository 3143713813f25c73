type colour = Red | Green | Blue
type ('a, 'b) choice = | This of 'a | That of 'b | Both of 'a * 'b
let next = function Red -> Green | Green -> Blue | Blue -> Red
let flip = function This a -> That a | That b -> This b | Both (a, b) -> Both (b, a)
