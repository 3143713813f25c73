let total l = List.fold_left ( + ) 0 lst
