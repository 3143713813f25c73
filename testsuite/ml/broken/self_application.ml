let omega x = x x
