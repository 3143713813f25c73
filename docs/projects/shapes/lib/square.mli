type t
val make : int -> t
val area : t -> int
