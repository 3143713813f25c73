type point = { x : int; y : int }
type size = { width : int }
let odd = { x = 0; y = 0; width = 1 }
