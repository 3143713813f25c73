let truth n = if n + 1 then 1 else 0
