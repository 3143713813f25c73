(* A map from nodes is a map from labels, to maps from left trees, to maps from right trees. *)
module Make (M : Sigs.MAP) : Sigs.MAP with type key = M.key Tree.t = struct
  type key = M.key Tree.t
  type 'a t = Trie of 'a option * 'a t t M.t

  let empty () = Trie (None, M.empty ())
  let or_empty found = match found with Some trie -> trie | None -> empty ()

  let rec find key (Trie (at_leaf, nodes)) =
    match key with
    | Tree.Leaf -> at_leaf
    | Tree.Node (label, left, right) -> Option.bind (Option.bind (M.find label nodes) (find left)) (find right)

  let rec add key x (Trie (at_leaf, nodes)) =
    match key with
    | Tree.Leaf -> Trie (Some x, nodes)
    | Tree.Node (label, left, right) ->
        let lefts = or_empty (M.find label nodes) in
        let rights = or_empty (find left lefts) in
        Trie (at_leaf, M.add label (add left (add right x rights) lefts) nodes)
end
