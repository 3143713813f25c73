type ('a, 'b) pair = { left : 'a; right : 'b option }
let relabel = function { right = None; _ } as p -> p | { left; _ } -> { left; right = None }
let tuple = function (_, None) as p -> p | (a, Some _) -> (a, None)
