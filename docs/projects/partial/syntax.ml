type t = Number of int | Sum of t * t [@@deriving show]
