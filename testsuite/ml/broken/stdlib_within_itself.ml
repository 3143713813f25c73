let next = Stdlib.Stdlib.succ
