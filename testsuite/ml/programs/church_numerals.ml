let zero _ x = x
let next n f x = f (n f x)
let add m n f x = m f (n f x)
let multiply m n f = m (n f)
let power m n = n m

let yes a _ = a
let no _ b = b
let is_zero n = n (fun _ -> no) yes

let pair a b select = select a b
let first p = p yes
let second p = p no
let previous n f x = n (fun g h -> h (g f)) (fun _ -> x) (fun u -> u)

let to_int n = n succ 0
let rec of_int k = if k = 0 then zero else next (of_int (k - 1))
let one = next zero
let two f = next (next zero) f
let four = to_int (power two two)
