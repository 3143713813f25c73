let () = let n = Scanf.scanf " %d" (fun x -> x) in Printf.printf "%d\n" (n * 2)
let parse l = Scanf.sscanf l "%d-%d %c: %s" (fun a b c s -> a, b, c, s)
let name line = Scanf.sscanf line "%_d %[^,]" Fun.id
