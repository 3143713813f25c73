let test n = n = 0 || Odd.test (n - 1)
