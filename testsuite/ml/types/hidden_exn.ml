type exn = Own
let own = Own
let missing = Not_found
