let ready x : _ Lazy.t = Lazy.from_val x
let next l = Lazy.map succ l
let snoc l = Fun.flip List.cons l
let without p = List.filter (Fun.negate p)
