let tolerance = 1e-9

let derivative f x = (f (x +. tolerance) -. f x) /. tolerance

let rec converge close improve x =
  let y = improve x in
  if close x y then y else converge close improve y

let near a b = abs_float (a -. b) < tolerance
let newton f = converge near (fun x -> x -. f x /. derivative f x)
let cube_root a = newton (fun x -> x ** 3. -. a) 1.

let integral f a b steps =
  let width = (b -. a) /. float_of_int steps in
  let rec sum i acc =
    if i = steps then acc *. width
    else sum (i + 1) (acc +. f (a +. (float i +. 0.5) *. width))
  in
  sum 0 0.
;;
Printf.printf "%.4f %.4f\n" (cube_root 27.) (integral sin 0. Float.pi 1000)
