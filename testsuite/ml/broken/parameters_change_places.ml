type ('a, 'b) t = [ `Swap of ('b, 'a) t ]
