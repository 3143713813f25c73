let length = 3
open List
let count = length
open String
let letters = length
let original = Stdlib.List.length
