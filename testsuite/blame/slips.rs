//! Each usual slip, with the program that its first fix gives.

use crate::{errors, fixed, infer, list};

const OCAML: &[(&str, &str)] = &[
    (
        "let rec sum acc = function [] -> acc | x :: r -> sum r",
        "let rec sum acc = function [] -> acc | x :: r -> sum acc r",
    ),
    (
        "let total l : int = List.fold_left ( + ) l + List.length l",
        "let total l : int = List.fold_left ( + ) 0 l + List.length l",
    ),
    ("let size s = String.length s s", "let size s = String.length s"),
    ("let names l = List.map l string_of_int", "let names l = List.map string_of_int l"),
    ("let show x = print_int succ x", "let show x = print_int (succ x)"),
    ("let say n = print_int n + 1", "let say n = print_int (n + 1)"),
    ("let rec go n a = if n = 0 then a else go n-1 (a + 1)", "let rec go n a = if n = 0 then a else go (n-1) (a + 1)"),
    ("let d = abs -1", "let d = abs (-1)"),
    ("let s = String.sub (\"abc\", 0, 1)", "let s = String.sub \"abc\" 0 1"),
    ("let add (a, b) = a + b let three = add 1 2", "let add (a, b) = a + b let three = add (1, 2)"),
    ("let push (x : int) l = x @ l", "let push (x : int) l = x :: l"),
    ("let both (a : int list) (b : int list) = a :: b", "let both (a : int list) (b : int list) = a @ b"),
    ("let l : int list = [1, 2, 3]", "let l : int list = [1; 2; 3]"),
    ("let p : int * int = (1; 2)", "let p : int * int = (1, 2)"),
    ("let next x = sqrt x + 1.", "let next x = sqrt x +. 1."),
    ("let area r = 3.14 * r * r", "let area r = 3.14 *. r *. r"),
    ("let count n = if n = 0 then 0 else count (n - 1)", "let rec count n = if n = 0 then 0 else count (n - 1)"),
    ("let f () = let go n = if n > 0 then go 0 in go 1", "let f () = let rec go n = if n > 0 then go 0 in go 1"),
    ("let next () = let r = ref 0 in r + 1", "let next () = let r = ref 0 in !r + 1"),
    ("let n = String.length read_line", "let n = String.length (read_line ())"),
    ("let () = print_newline", "let () = print_newline ()"),
    ("let clamp n = if n < 0 then 0", "let clamp n = if n < 0 then 0 else 0"),
    ("let n = List.lenght []", "let n = List.length []"),
    ("let f ~width = width + 1 let n = f ~widht:1", "let f ~width = width + 1 let n = f ~width:1"),
    (
        "module F (X : sig end) = struct let f x = sqrt x +. 1 end",
        "module F (X : sig end) = struct let f x = sqrt x +. 1. end",
    ),
];

const BLUE: &[(&str, &str)] = &[
    ("def twice n = n * 2 ;; twice 1 twice 2", "def twice n = n * 2 ;; twice 1 | twice 2"),
    ("def next n = n + 1 ;; set x = next 1 in reply(x)", "def next n = n + 1 ;; set x = reply(next 1) in reply(x)"),
    ("def add a b = a + b def both n m = 2 * add n", "def add a b = a + b def both n m = 2 * add n m"),
    ("def box = [width = 2] ;; box.widht", "def box = [width = 2] ;; box.width"),
    (
        "def pick b n = if b then n else 0 ;; pick (1 + 2) true",
        "def pick b n = if b then n else 0 ;; pick true (1 + 2)",
    ),
];

#[test]
fn the_first_fix_undoes_the_slip() {
    let mut wrong = Vec::new();
    for (language, slips) in [("ml", OCAML), ("blue", BLUE)] {
        for &(text, mended) in slips {
            let report = infer(language, text);
            let fixes: Vec<String> = list(errors(&report)[0], "fixes").iter().map(|fix| fixed(text, fix)).collect();
            if fixes.first().is_none_or(|first| first != mended) {
                wrong.push(format!("{text}\n  gives {fixes:?}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_repair_that_leaves_an_error_is_not_offered() {
    let report = infer("ml", "let f x = List.lenght x + \"one\"");
    assert!(errors(&report)[0]["fixes"].is_null(), "{report}");
}
