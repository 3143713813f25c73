let start = 0
