type 'a level = { here : 'a; below : 'a list level option }

let rec depth { below; _ } = match below with None -> 1 | Some l -> 1 + depth l
