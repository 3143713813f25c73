let rec from n () = Seq.Cons (n, from (n + 1))
let rec take n s = if n = 0 then [] else match s () with Seq.Nil -> [] | Seq.Cons (x, s) -> x :: take (n - 1) s
let evens = Seq.filter (fun n -> n mod 2 = 0) (from 0)
let letters s = List.of_seq (String.to_seq s)
