type any = Any : 'a -> any
let next (Any x) = x + 1
