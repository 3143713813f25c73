type 'a t = A of 'a
type u = int t = A of int
