type u = int * int = A
