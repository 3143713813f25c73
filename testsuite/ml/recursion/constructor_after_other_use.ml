let rec count x = if true then 0 else count 1 + count true + count None
