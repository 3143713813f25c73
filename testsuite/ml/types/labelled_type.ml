let apply (f : by:(int * int) list -> int) = f
