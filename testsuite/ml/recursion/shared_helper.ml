let rec id x = x
and pair a b = (id a, id b)
and once a = same a
and same a = a
