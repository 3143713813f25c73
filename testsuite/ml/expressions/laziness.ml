let delay f x = lazy (f x)
let force (lazy x) = x
let both = function (lazy (Some a), lazy b) -> a + b | _ -> 0
