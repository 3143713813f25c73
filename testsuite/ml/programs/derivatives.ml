type term = X | Const of float | Sum of term * term | Product of term * term | Sin of term | Cos of term

let ( +: ) a b = match a, b with Const 0., t | t, Const 0. -> t | _ -> Sum (a, b)
let ( *: ) a b = match a, b with Const 1., t | t, Const 1. -> t | _ -> Product (a, b)

let rec derive = function
  | X -> Const 1.
  | Const _ -> Const 0.
  | Sum (a, b) -> derive a +: derive b
  | Product (a, b) -> derive a *: b +: a *: derive b
  | Sin t -> Cos t *: derive t
  | Cos t -> Const (-1.) *: Sin t *: derive t

let rec print out = function
  | X -> output_char out 'x'
  | Const c -> Printf.fprintf out "%g" c
  | Sum (a, b) -> Printf.fprintf out "(%a + %a)" print a print b
  | Product (a, b) -> Printf.fprintf out "%a * %a" print a print b
  | Sin t -> Printf.fprintf out "sin(%a)" print t
  | Cos t -> Printf.fprintf out "cos(%a)" print t
