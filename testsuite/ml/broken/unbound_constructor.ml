type colour = Red | Green
let sky = Blue
