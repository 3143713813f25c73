let first a = Float.(a.(0))
