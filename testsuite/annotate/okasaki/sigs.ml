module type STREAM = sig
  type 'a stream

  val nil : unit -> 'a stream
  val cons : 'a -> 'a stream -> 'a stream
  val uncons : 'a stream -> ('a * 'a stream) option
  val append : 'a stream -> 'a stream -> 'a stream
  val reverse : 'a stream -> 'a stream
end

module type QUEUE = sig
  type 'a t

  val empty : unit -> 'a t
  val snoc : 'a t -> 'a -> 'a t
  val uncons : 'a t -> ('a * 'a t) option
end

module type DEQUE = sig
  include QUEUE

  val size : 'a t -> int
  val cons : 'a -> 'a t -> 'a t
  val unsnoc : 'a t -> ('a t * 'a) option
end

module type MAP = sig
  type key
  type 'a t

  val empty : unit -> 'a t
  val find : key -> 'a t -> 'a option
  val add : key -> 'a -> 'a t -> 'a t
end
