module Period : sig
  type +'a t constraint 'a = [< `Day | `Year ]
  val empty : 'a t
end = struct
  type +'a t = { days : int } constraint 'a = [< `Day | `Year ]
  let empty = { days = 0 }
end
