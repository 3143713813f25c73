let map f = function Some x -> Some (f x) | None as none -> none
let map_ok f = function Ok x -> Ok (f x) | Error _ as error -> error
let clear = function [] as empty -> empty | _ :: _ -> []
let keep = function _ :: _ as all -> all | [] -> []
