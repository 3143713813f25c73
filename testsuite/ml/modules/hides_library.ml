module List = struct
  let sum = List.fold_left ( + ) 0
  let cache = ref []
end
let total = List.sum (Stdlib.List.rev [1; 2])
