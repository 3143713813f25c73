type a = { id : int }
type b = { id : string }
let next r = r.id + 1
