type 'a nest = Stop | More of 'a * ('a * 'a) nest
let rec size : 'a. 'a nest -> int = function Stop -> 0 | More (_, n) -> 1 + 2 * size n
let first : 'a 'b. 'a -> 'b -> 'a = fun a _ -> a
let rec id : 'a. 'a -> 'a = fun x -> x
and both () = (id 1, id "a")
