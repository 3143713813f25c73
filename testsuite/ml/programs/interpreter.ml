type expr =
  | Number of int
  | Name of string
  | Add of expr * expr
  | If_zero of expr * expr * expr
  | Lambda of string * expr
  | Apply of expr * expr
type value = Int of int | Closure of string * expr * env
and env = (string * value) list
exception Stuck of string

let number = function Int n -> n | Closure _ -> raise (Stuck "not a number")

let rec eval (env : env) = function
  | Number n -> Int n
  | Name x -> (try List.assoc x env with Not_found -> raise (Stuck x))
  | Add (a, b) -> Int (number (eval env a) + number (eval env b))
  | If_zero (c, a, b) -> eval env (if number (eval env c) = 0 then a else b)
  | Lambda (x, body) -> Closure (x, body, env)
  | Apply (f, a) -> (
      match eval env f with
      | Closure (x, body, saved) -> eval ((x, eval env a) :: saved) body
      | Int n -> raise (Stuck (Printf.sprintf "%d is not a function" n)))
