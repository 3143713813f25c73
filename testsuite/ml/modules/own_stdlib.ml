module Stdlib = struct let version = 1 end
let numbers = Buffer.create 1
module Buffer = struct end
type 'a list = Nil
let one = [ 1 ]
let same = numbers
