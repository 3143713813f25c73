let step ~next ~state = if state > 0 then next (state - 1) else 0
let rec loop = step ~next:(fun state -> loop ~state)
