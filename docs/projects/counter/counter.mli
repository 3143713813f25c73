val start : int
val next : int -> int
