let f g = match g () with (0 | exception Exit) when true -> 1 | _ -> 2
