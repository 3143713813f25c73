let f x = x + 1
print_int (f 2)
