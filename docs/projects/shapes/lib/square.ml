type t = { side : int }
let make side = { side }
let area { side } = side * side
