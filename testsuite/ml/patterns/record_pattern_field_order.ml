type c = R | G
type d = R | K
type 'a two = { fst : 'a; snd : 'a }
let f { snd = R; fst = G } = 1
