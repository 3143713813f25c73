let clamp n = if n < 0 then 0
