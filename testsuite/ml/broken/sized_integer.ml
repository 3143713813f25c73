let sum = 1L + 1
