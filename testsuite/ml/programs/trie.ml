type ('k, 'v) trie = { value : 'v option; children : ('k * ('k, 'v) trie) list }

let empty = { value = None; children = [] }

let rec find path t =
  match path with
  | [] -> t.value
  | k :: rest -> Option.bind (List.assoc_opt k t.children) (find rest)

let rec add path v t =
  match path with
  | [] -> { t with value = Some v }
  | k :: rest ->
      let child = try List.assoc k t.children with Not_found -> empty in
      { t with children = (k, add rest v child) :: List.remove_assoc k t.children }

let rec map f { value; children } =
  { value = Option.map f value; children = List.map (fun (k, t) -> (k, map f t)) children }

let letters s = List.init (String.length s) (String.get s)
let index words = List.fold_left (fun t w -> add (letters w) w t) empty words
