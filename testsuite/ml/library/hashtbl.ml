let count t k = Hashtbl.replace t k (1 + try Hashtbl.find t k with Not_found -> 0)
let bindings t = Hashtbl.fold (fun k v l -> (k, v) :: l) t []
let buckets t = (Hashtbl.stats t).Hashtbl.num_buckets
let hash = Hashtbl.hash
