(* {%sql|a *) b|} *)
let n = 1
