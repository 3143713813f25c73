let fresh () = let r = ref [] in r
let covariant () = let l = List.rev [] in (1 :: l, "a" :: l)
let fixed x = let r = ref [] in r := [x]; !r
