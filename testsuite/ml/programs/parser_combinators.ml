type 'a parser = Parser of (char list -> ('a * char list) option)

let run (Parser p) input = p input
let return x = Parser (fun input -> Some (x, input))
let ( >>= ) p f =
  Parser (fun input ->
    match run p input with None -> None | Some (x, rest) -> run (f x) rest)
let ( <|> ) p q =
  Parser (fun input -> match run p input with None -> run q input | found -> found)
let ( <$> ) f p = p >>= fun x -> return (f x)
let satisfy test =
  Parser (function c :: rest when test c -> Some (c, rest) | _ -> None)

let rec many p = some p <|> return []
and some p = p >>= fun x -> many p >>= fun xs -> return (x :: xs)

let digit = (fun c -> Char.code c - 48) <$> satisfy (fun c -> '0' <= c && c <= '9')
let number = List.fold_left (fun n d -> 10 * n + d) 0 <$> some digit
let parse p text = Option.map fst (run p (List.of_seq (String.to_seq text)))
let answer = parse number "42"
