type 'c regex = Never | Empty | Letter of 'c | Then of 'c regex * 'c regex | Either of 'c regex * 'c regex | Star of 'c regex

let rec nullable = function
  | Never | Letter _ -> false
  | Empty | Star _ -> true
  | Then (a, b) -> nullable a && nullable b
  | Either (a, b) -> nullable a || nullable b

let rec after r c =
  match r with
  | Letter d when c = d -> Empty
  | Never | Empty | Letter _ -> Never
  | Either (a, b) -> Either (after a c, after b c)
  | Star a -> Then (after a c, r)
  | Then (a, b) ->
      let first = Then (after a c, b) in
      if nullable a then Either (first, after b c) else first

let matches r text = nullable (Seq.fold_left after r (String.to_seq text))
let anything_twice = Fun.id (Then (Star Empty, Star Empty))
