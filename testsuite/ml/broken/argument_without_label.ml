let scale ~factor ~offset = factor * 2 + offset
let four = scale 2 ~offset:0
