let distance = abs -1
