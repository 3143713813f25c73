# A producer puts 3, 2 and 1. The consumer gives them back as digits, in the order received.
let buff =
  < x    = \self. \arg. 0,
    size = \self. \arg. 0,
    put  = when(\self. self <=s size == 0)
           \self. \v. <<self <- x = \s. \a. v> <- size = \s. \a. 1>,
    get  = when(\self. self <=s size == 1)
           \self. \arg. <self <- size = \s. \a. 0>; self <=s x > in
let prod = <m = \self. \k. if k == 0 then nil else (buff <=a put(k); self <=a m(k - 1))> in
let cons = <n = \self. \k. if k == 0 then 0 else buff <=s get + 10 * self <=s n(k - 1)> in
prod <=a m(3); cons <=s n(3)
