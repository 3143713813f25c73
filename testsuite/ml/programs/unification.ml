type term = Var of int | Fn of string * term list
type failure = Clash of string * string | Occurs of int

let rec occurs v = function
  | Var w -> v = w
  | Fn (_, args) -> List.exists (occurs v) args

let rec replace v t = function
  | Var w when v = w -> t
  | Var _ as other -> other
  | Fn (f, args) -> Fn (f, List.map (replace v t) args)

let rec solve = function
  | [] -> Ok []
  | (a, b) :: rest when a = b -> solve rest
  | ((Var v, t) | (t, Var v)) :: rest ->
      if occurs v t then Error (Occurs v)
      else
        let both (a, b) = (replace v t a, replace v t b) in
        solve (List.map both rest) |> Result.map (fun s -> (v, t) :: s)
  | (Fn (f, xs), Fn (g, ys)) :: rest ->
      if f = g && List.compare_lengths xs ys = 0 then solve (List.combine xs ys @ rest)
      else Error (Clash (f, g))
