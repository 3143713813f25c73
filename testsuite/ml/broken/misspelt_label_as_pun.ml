let area ~width ~height = width * height
let square widht = area ~widht ~height:widht
