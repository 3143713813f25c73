type 'a tree = Empty | Node of 'a tree * 'a * 'a tree

let rec height t k =
  match t with
  | Empty -> k 0
  | Node (l, _, r) -> height l (fun a -> height r (fun b -> k (1 + max a b)))

let rec search p t found missing =
  match t with
  | Empty -> missing ()
  | Node (_, x, _) when p x -> found x
  | Node (l, _, r) -> search p l found (fun () -> search p r found missing)

let rec change coins amount succeed fail =
  match coins with
  | _ when amount = 0 -> succeed []
  | [] -> fail ()
  | c :: rest when c > amount -> change rest amount succeed fail
  | c :: rest ->
      change coins (amount - c) (fun l -> succeed (c :: l)) (fun () -> change rest amount succeed fail)
