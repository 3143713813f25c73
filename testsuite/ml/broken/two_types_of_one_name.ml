let f : type a. a -> a list = fun x ->
  let g : type a. a list = [x] in g
