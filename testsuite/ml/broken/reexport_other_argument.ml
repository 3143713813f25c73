type t = A of int
type u = t = A of string
