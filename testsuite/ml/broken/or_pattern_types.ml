let get : (int, string) result -> unit = function Ok x | Error x -> ignore x
