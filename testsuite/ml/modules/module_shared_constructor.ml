module Tok = struct
  type sign = Plus | Minus
  type op = Plus | Times
end
let s = function Tok.Minus -> -1 | Tok.Plus -> 1
