module M = struct
  type 'a list = Empty
  let rec grow n l = if n = 0 then List.length l else grow (n - 1) [l]
end
