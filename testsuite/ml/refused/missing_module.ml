open CamlinternalAtomic
let load = loadfile
