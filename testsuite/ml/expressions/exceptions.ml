exception Empty
exception Bad of int * string
exception Located of { line : int; text : string }
let head = function [] -> raise Empty | x :: _ -> x
let guard f x = try Ok (f x) with Empty | Not_found -> Error 0 | Bad (n, _) -> Error n
let line = function Located { line; _ } -> line | e -> raise e
let fail text = raise (Located { line = 1; text })
