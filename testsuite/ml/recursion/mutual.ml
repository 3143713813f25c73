type 'a nest = Nil | Cons of 'a * ('a * 'a) nest

let rec even t = match t with Nil -> true | Cons (_, r) -> odd r
and odd t = match t with Nil -> false | Cons (_, r) -> even r
