type -'a t = 'a -> unit
type +'a u = 'a t -> unit
type !'a v = V of 'a
