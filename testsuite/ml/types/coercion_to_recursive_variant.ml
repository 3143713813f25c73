type chain = [ `End | `Link of chain ]
let widen x = (x :> chain)
