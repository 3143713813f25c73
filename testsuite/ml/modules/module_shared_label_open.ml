module Db = struct
  type user = { id : int; name : string }
  type post = { id : int; title : string }
end
open Db
let u = { id = 1; name = "a" }
