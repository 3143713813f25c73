type 'a node = { item : 'a; mutable previous : 'a node; mutable next : 'a node }

let singleton item =
  let rec node = { item; previous = node; next = node } in
  node

let insert_after node item =
  let added = { item; previous = node; next = node.next } in
  node.next.previous <- added;
  node.next <- added;
  added

let unlink node =
  node.previous.next <- node.next;
  node.next.previous <- node.previous

let survivor n step =
  let current = ref (List.fold_left insert_after (singleton 1) (List.init (n - 1) (( + ) 2))) in
  while !current.next != !current do
    for _ = 2 to step do current := !current.next done;
    unlink !current.next
  done;
  !current.item
