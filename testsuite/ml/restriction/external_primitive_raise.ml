external throw : exn -> 'a = "%raise"
let f : 'a -> 'a = throw Exit
