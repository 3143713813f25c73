module Make (X : sig end) : sig type t = private string val name : t end = struct
  type t = string
  let name = "n"
end
module Id = Make (struct end)
let text = (Id.name :> string)
