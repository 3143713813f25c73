let total l = List.fold_left ( + ) 0 l
let indexed l = List.mapi (fun i x -> (i, x)) l
let sorted l = List.sort_uniq compare (List.concat l)
let lookup k l = List.assoc_opt k (List.combine l (List.rev l))
let split l = List.partition_map (fun x -> x) l
