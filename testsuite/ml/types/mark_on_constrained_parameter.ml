type +'a t = 'a -> unit constraint 'a = int
let show : int t = print_int
