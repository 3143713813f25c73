let rec upto n = if n = 0 then [] else n @ upto (n - 1)
