type any = Any : 'a -> any
let open_up (Any x) = x
