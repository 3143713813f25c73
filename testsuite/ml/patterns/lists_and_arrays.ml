let second = function _ :: x :: _ -> Some x | [] | [_] -> None
let sum = function [||] -> 0 | [|a|] -> a | [|a; b|] -> a + b | _ -> -1
let keys = function [a, _; b, _] -> [a; b] | _ -> []
