let test n = n > 0 && Even.test (n - 1)
