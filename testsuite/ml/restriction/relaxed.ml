let id x = x
let list = id []
let nested = id (None, [[]])
let delayed = lazy (id [])
let producer = id (fun () -> [])
let sequence = id Seq.empty
let array = id [||]
let mixed = id ([], ref [])
