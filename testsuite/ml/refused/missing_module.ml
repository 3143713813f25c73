open Dynlink
let load = loadfile
