let f g = g ~a:1 ~b:2 + g ~b:1 ~a:2
