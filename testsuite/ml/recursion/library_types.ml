let rec drain n s = if n = 0 then Seq.fold_left (fun k _ -> k + 1) 0 s else drain (n - 1) (Seq.map (fun x -> (x, x)) s)
let rec tables n h = if n = 0 then Hashtbl.length h else (let o = Hashtbl.create 1 in Hashtbl.add o n h; tables (n - 1) o)
let rec delay n l = if n = 0 then ignore (Lazy.force l) else delay (n - 1) (lazy l)
let rec cell n r = if n = 0 then r := !r else cell (n - 1) (ref r)
