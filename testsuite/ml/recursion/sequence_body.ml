let rec shout n x = print_int n; if n > 0 then shout (n - 1) [x]; ()
;; let rec go n x = if n > 0 then go (n - 1) (Some x) in go 3 ()
