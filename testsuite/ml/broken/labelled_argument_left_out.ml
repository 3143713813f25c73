let area ~width ~height = width * height
let total = 1 + area ~width:2
