type 'a node = { label : 'a; mutable parent : 'a node option; mutable rank : int }

let make label = { label; parent = None; rank = 0 }

let rec find n =
  match n.parent with
  | None -> n
  | Some p ->
      let root = find p in
      n.parent <- Some root;
      root

let union a b =
  let a = find a and b = find b in
  if a != b then
    if a.rank < b.rank then a.parent <- Some b
    else begin
      b.parent <- Some a;
      if a.rank = b.rank then a.rank <- a.rank + 1
    end
