let next n = Some succ n
