//! The OCaml programs that the benchmark generates.

/// Variants, records, matches, local recursion and higher-order functions. Each `@` is the block's number.
const BLOCK: &str = "
type 'a tree@ = Leaf@ | Node@ of 'a tree@ * 'a * 'a tree@ * int
type ('k, 'v) entry@ = { key@ : 'k; value@ : 'v; hits@ : int }
let height@ = function Leaf@ -> 0 | Node@ (_, _, _, h) -> h
let node@ l x r = Node@ (l, x, r, 1 + max (height@ l) (height@ r))
let rec insert@ cmp x = function
  | Leaf@ -> node@ Leaf@ x Leaf@
  | Node@ (l, y, r, _) as t ->
      let c = cmp x y in
      if c = 0 then t else if c < 0 then node@ (insert@ cmp x l) y r else node@ l y (insert@ cmp x r)
let rec fold@ f acc = function
  | Leaf@ -> acc
  | Node@ (l, x, r, _) -> fold@ f (f (fold@ f acc l) x) r
let rec merge@ le xs ys = match xs, ys with
  | [], rest | rest, [] -> rest
  | x :: xt, y :: yt -> if le x y then x :: merge@ le xt ys else y :: merge@ le xs yt
let sort@ le xs =
  let rec halves a b = function [] -> (a, b) | x :: rest -> halves b (x :: a) rest in
  let rec go = function
    | ([] | [_]) as short -> short
    | long -> let a, b = halves [] [] long in merge@ le (go a) (go b) in
  go xs
let touch@ e = { e with hits@ = e.hits@ + 1 }
let index@ pairs =
  List.fold_left (fun t (k, v) ->
    insert@ (fun a b -> compare a.key@ b.key@) (touch@ { key@ = k; value@ = v; hits@ = 0 }) t) Leaf@ pairs
let values@ t = sort@ (fun (a, _) (b, _) -> a <= b) (fold@ (fun acc e -> (e.key@, e.value@) :: acc) [] t)
";

/// Blocks of 27 lines.
pub fn library(lines: usize) -> String {
    (0..lines / 27).map(|i| BLOCK.replace('@', &i.to_string())).collect()
}

/// Each function applies the one before twice.
pub fn chain(size: usize) -> String {
    let steps: String = (0..size).map(|i| format!("let f{} x = f{i} (f{i} x)\n", i + 1)).collect();
    format!("let f0 x = x\n{steps}")
}

/// One `let rec` whose list functions call each other in a cycle.
pub fn mutual(size: usize) -> String {
    let member = |i: usize| format!("f{i} g l = match l with [] -> [] | x :: r -> g x :: f{} g r\n", (i + 1) % size);
    format!("let rec {}", (0..size).map(member).collect::<Vec<_>>().join("and "))
}

/// `let … in`, nested inside one function.
pub fn nested(size: usize) -> String {
    let steps: String = (0..size).map(|i| format!("let x{} = fst (x{i}, {i}) in\n", i + 1)).collect();
    format!("let top x0 =\n{steps}x{size}\n")
}

/// One list literal of tuples.
pub fn literal(size: usize) -> String {
    let rows: String = (0..size).map(|i| format!("({i}, \"v{i}\", Some {i});\n")).collect();
    format!("let table = [\n{rows}]\n")
}

/// A pair of pairs of pairs, with 2^size leaves, compared with itself.
pub fn doubling(size: usize) -> String {
    let steps: String = (0..size).map(|i| format!("let x{} = (x{i}, x{i}) in\n", i + 1)).collect();
    format!("let top x0 =\n{steps}ignore (x{size} = x{size})\n")
}

/// `size` applications of functors, half of them the program's own and half the library's. Each takes
/// an earlier result as its argument.
pub fn functors(size: usize) -> String {
    let header = "module type KEY = sig type t val compare : t -> t -> int val least : t end
module Next (Key : KEY) : sig include KEY val wrap : Key.t -> t end = struct
  type t = Wrapped of Key.t
  let compare (Wrapped a) (Wrapped b) = Key.compare a b
  let wrap key = Wrapped key
  let least = wrap Key.least
end
module Key0 = struct type t = int let compare = Int.compare let least = 0 end
";
    let step = |i: usize| {
        format!(
            "module Key{i} = Next (Key{0})
module Map{i} = Map.Make (Key{i})
let find{i} key value = Map{i}.find (Key{i}.wrap key) (Map{i}.add Key{i}.least value Map{i}.empty)
",
            i - 1
        )
    };
    header.to_owned() + &(1..=size / 2).map(step).collect::<String>()
}

/// The cost of starting.
pub fn one_line(_: usize) -> String {
    "let twice f x = f (f x) + 1\n".to_owned()
}
