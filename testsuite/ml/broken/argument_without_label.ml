let scale ~factor x = factor * x
let four : int = scale 2 ~factor:1 2
