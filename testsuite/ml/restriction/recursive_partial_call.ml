let step ~state ~next = if state > 0 then next (state - 1) else 0
let rec loop = step ~next:(fun state -> loop ~state)
