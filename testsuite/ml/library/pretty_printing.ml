type expr = Num of int | Add of expr * expr
let rec pp fmt = function Num n -> Format.fprintf fmt "%d" n | Add (a,b) -> Format.fprintf fmt "@[<hov 2>(%a +@ %a)@]" pp a pp b
let () = Format.printf "%a@." pp (Num 1)
let show l = Format.asprintf "[%a]" (Format.pp_print_list Format.pp_print_int) l
