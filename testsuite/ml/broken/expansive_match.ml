let both = match ref [] with r -> (r := [1]; r := ["a"])
