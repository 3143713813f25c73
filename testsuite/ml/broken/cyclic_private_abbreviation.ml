type t = private t list
