module S = struct
  type t = Item
  let slot = ref None
end
let () = S.slot := Some S.Item
