type 'a pair = 'a * 'a
type ('k, 'v) table = ('k * 'v) list
type 'a predicate = 'a -> bool
type 'a phantom = int
let swap ((a, b) : 'a pair) : 'a pair = (b, a)
let has k : ('k, 'v) table predicate = List.mem_assoc k
let forget (x : string phantom) : bool phantom = x
