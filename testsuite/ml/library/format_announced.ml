let rec first () = if true then second () else "%d"
and second () : (int -> string, unit, string) format = "%x"
