module M = struct let hidden = 1 end
let inside = M.(hidden)
let outside = hidden
