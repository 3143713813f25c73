module Shape = struct
  type t = Dot | Line of int
  module Named = struct
    type named = string * t
    let dot name : named = (name, Dot)
  end
  let origin = Named.dot "origin"
end
let size = function Shape.Dot -> 0 | Shape.Line n -> n
let other = Shape.Named.dot "other"
