let words s = String.split_on_char ' ' (String.trim s)
let shout = String.map Char.uppercase_ascii
let shift n c = Char.chr (Char.code c + n)
let tail s = String.sub s 1 (String.length s - 1)
