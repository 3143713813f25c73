let h ~a ~b = a + b
let f g = ignore (g ~a:1 ~b:2); ignore [ g; h ]; g ~b:1 ~a:2
