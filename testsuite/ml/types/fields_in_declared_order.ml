type a = { x : int }
type b = { x : string }
type c = { whole : a; part : int }
let make r = { part = r.x; whole = r }
