//! The OCaml programs that the benchmark generates.

use std::fmt::Write;

/// Variants, records, matches, local recursion and higher-order functions, in blocks of 45 lines.
/// Each block uses an earlier one.
pub fn library(lines: usize) -> String {
    let mut random = fastrand::Rng::with_seed(1997);
    let mut program = String::from("let score0 (n : int) = n + 1\n");
    for i in 1..=lines.div_ceil(45) {
        let earlier = random.usize(..i);
        _ = write!(
            program,
            r#"type 'a tree{i} = Leaf{i} | Node{i} of 'a tree{i} * 'a * 'a tree{i}
type shape{i} = Circle{i} of float | Rectangle{i} of float * float | Group{i} of shape{i} list
type 'a account{i} = {{ owner{i} : string; mutable balance{i} : int; history{i} : 'a list }}

let rec insert{i} compare x = function
  | Leaf{i} -> Node{i} (Leaf{i}, x, Leaf{i})
  | Node{i} (left, y, right) as tree ->
      let order = compare x y in
      if order = 0 then tree
      else if order < 0 then Node{i} (insert{i} compare x left, y, right)
      else Node{i} (left, y, insert{i} compare x right)

let rec fold{i} f tree acc =
  match tree with
  | Leaf{i} -> acc
  | Node{i} (left, x, right) -> fold{i} f left (f x (fold{i} f right acc))

let of_list{i} items = List.fold_left (fun tree x -> insert{i} compare x tree) Leaf{i} items

let rec area{i} = function
  | Circle{i} r -> 3.14 *. r *. r
  | Rectangle{i} (w, h) -> w *. h
  | Group{i} shapes -> List.fold_left (fun sum shape -> sum +. area{i} shape) 0. shapes

let deposit{i} account amount note =
  account.balance{i} <- account.balance{i} + amount;
  {{ account with history{i} = (note, amount) :: account.history{i} }}

let partition{i} keep items =
  let rec go yes no = function
    | [] -> (List.rev yes, List.rev no)
    | x :: rest when keep x -> go (x :: yes) no rest
    | x :: rest -> go yes (x :: no) rest
  in
  go [] [] items

let describe{i} table key =
  match List.assoc_opt key table with
  | None -> "nobody"
  | Some account -> account.owner{i} ^ ": " ^ string_of_int account.balance{i}

let score{i} n =
  let small, large = partition{i} (fun x -> x < n) [n; {i}; score{earlier} n] in
  fold{i} ( + ) (of_list{i} (small @ large)) 0

"#
        );
    }
    program
}

/// Each function applies the one before twice.
pub fn chain(size: usize) -> String {
    (1..=size).fold("let f0 x = x\n".to_owned(), |program, i| program + &format!("let f{i} x = f{0} (f{0} x)\n", i - 1))
}

/// One `let rec` whose list functions call each other in a cycle.
pub fn cycle(size: usize) -> String {
    let member = |i: usize| format!("f{i} l = match l with [] -> [] | x :: rest -> x :: f{} rest\n", (i + 1) % size);
    format!("let rec {}", (0..size).map(member).collect::<Vec<_>>().join("and "))
}

/// `let … in`, chained inside one function.
pub fn lets(size: usize) -> String {
    let steps: String = (1..=size).map(|i| format!("  let x{i} = x{} + {i} in\n", i - 1)).collect();
    format!("let f x0 =\n{steps}  x{size}\n")
}

/// One list literal of tuples.
pub fn tuples(size: usize) -> String {
    format!(
        "let table = [\n{}]\n",
        (0..size).map(|i| format!("  ({i}, \"item {i}\", {});\n", i % 2 == 0)).collect::<String>()
    )
}

/// A pair of pairs of pairs, with 2^size leaves, compared with itself.
pub fn pairs(size: usize) -> String {
    let steps: String = (1..=size).map(|i| format!("  let x{i} = (x{0}, x{0}) in\n", i - 1)).collect();
    format!("let same x0 =\n{steps}  x{size} = x{size}\n")
}

/// The cost of starting.
pub fn one_line(_: usize) -> String {
    "let twice f x = f (f x) + 1\n".to_owned()
}
