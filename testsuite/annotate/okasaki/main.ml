module Deque = Deques.Make (Streams)
module Access = Random_access.Make (Streams)
module Cat = Catenable.Make (Deque)
module Names = Map.Make (String)

module Trees = Trie.Make (struct
  type key = string
  type 'a t = 'a Names.t

  let empty () = Names.empty
  let find = Names.find_opt
  let add = Names.add
end)

let numbers = List.init 20 Fun.id
let contents uncons t = List.of_seq (Seq.unfold uncons t)

let keeps_order (module Q : Sigs.QUEUE) = contents Q.uncons (List.fold_left Q.snoc (Q.empty ()) numbers) = numbers

let rec nest depth value names = if depth = 0 then Names.cardinal names else nest (depth - 1) names (Names.singleton "" names)

let rec spread depth stream = if depth = 0 then List.length (Deque.drain stream) else spread (depth - 1) (Streams.cons stream (Streams.nil ()))

let () =
  assert (keeps_order (module Implicit) && keeps_order (module Bootstrapped.Make (Streams)));
  let words = List.fold_right (fun n -> Access.cons (string_of_int n)) numbers Access.empty in
  assert (Access.length words = 20 && Access.get ~at:13 (Access.update ~at:13 (( ^ ) "-") words) = "-13");
  assert (Deque.drain (Access.to_stream words) = List.map string_of_int numbers);
  let half = List.fold_left Cat.snoc (Cat.empty ()) numbers in
  assert (contents Cat.uncons Cat.((half ++ half) ++ (half ++ half)) = List.concat [ numbers; numbers; numbers; numbers ]);
  let key = Tree.(Node ("a", Node ("b", Leaf, Leaf), Leaf)) in
  assert (Trees.(find key (add Tree.Leaf 0 (add key 1 (empty ())))) = Some 1);
  assert (nest 3 () Names.empty = 1 && spread 3 (Streams.nil ()) = 1)
