(* A machine with six states and two symbols. In m, neither the solver nor induction decides it. *)
let same a b = ignore [a; b]
let rec f (a0, a1) (b0, b1) (c0, c1) (d0, d1) (e0, e1) (g0, g1) =
  same a0 b0; same b1 d0;
  ignore (fun x y -> f c0 a1 e0 g0 x e1; f c1 d1 g1 x y y)
