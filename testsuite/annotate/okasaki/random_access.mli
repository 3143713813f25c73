module Make (S : Sigs.STREAM) : sig
  type 'a t

  val empty : 'a t
  val cons : 'a -> 'a t -> 'a t
  val length : ?from:int -> 'a t -> int
  val get : at:int -> 'a t -> 'a
  val update : at:int -> ('a -> 'a) -> 'a t -> 'a t
  val to_stream : 'a t -> 'a S.stream
end
