type +'a source = ..
type 'a source += Sink of ('a -> unit)
