type 'n succ = Succ
type !'n pred
type 'a opaque
type _ t =
  | Next : 'n t -> 'n succ t
  | Previous : 'n t -> 'n pred t
  | Whole : 'a opaque -> 'a opaque t
  | Both : 'a -> ('a * 'a opaque) t
  | Table : 'a t * 'b t -> ('a, 'b) Hashtbl.t t
  | Delayed : 'a t -> 'a Lazy.t t
  | Sequence : 'a t -> 'a Seq.t t
  | Tagged : 'a t -> [ `Tag of 'a ] t
  | Map : 'a t -> 'a Map.Make(Int).t t
module rec A : sig type _ t = Wrap : 'a -> 'a B.t t end = A
and B : sig type 'a t = Box of 'a end = B
let one = Next (Whole (Obj.magic 0 : int opaque))
