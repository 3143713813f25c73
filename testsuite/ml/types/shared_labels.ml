type flat = { x : int; y : int }
type solid = { x : int; y : int; z : int }
type named = { x : string; name : string }
let latest p = p.x
let by_fields = { x = 1; y = 2 }
let annotated (p : flat) = p.x
let by_earlier_use p = p.z + p.x
let by_pattern { x; z; _ } = x + z
let moved (p : flat) = { p with x = 0 }
