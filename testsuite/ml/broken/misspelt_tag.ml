let name = function `Green -> "green" | `Yellow -> "yellow"
let text = name `Yelow
