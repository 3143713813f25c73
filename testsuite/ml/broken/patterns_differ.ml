let empty = function [] -> true | None -> false
