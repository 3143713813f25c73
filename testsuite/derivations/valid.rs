//! The programs of the test suite, and large ones, have derivations that verify.

use std::fs;

use walkdir::WalkDir;

use crate::{blue, case_file, derive, proof};

/// A typable program verifies, and any other gets from `derive` what it gets from `infer`.
fn agrees_with_infer(options: &[&str], program: &str) -> bool {
    let (code, _, errors) = blue(&[&["infer", "-"], options].concat(), program);
    if code == 0 {
        proof(options, program);
    } else {
        assert_eq!(blue(&[&["derive", "-"], options].concat(), program), (code, String::new(), errors));
    }
    code == 0
}

#[test]
fn every_case() {
    // The checker has the rules of the report only.
    for case in case_file::all().unwrap().into_iter().filter(|case| ["blue", "ml"].contains(&case.language.as_str())) {
        for answer in case.answers.iter().filter(|answer| answer.verdict() != "unknown") {
            for system in answer.systems.iter().filter(|system| *system != "sub") {
                let is_typable = agrees_with_infer(&case.options(answer, system), &case.program);
                assert_eq!(is_typable, answer.verdict() == "typable", "{}", case.name);
            }
        }
    }
}

#[test]
fn every_ml_program() {
    let mut verified = 0;
    for entry in WalkDir::new(concat!(env!("CARGO_MANIFEST_DIR"), "/testsuite/ml")) {
        let path = entry.unwrap().into_path();
        if path.extension().is_some_and(|extension| extension == "ml") {
            let program = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
            for rules in [&["b"][..], &["forall-b", "--value-restriction"], &["d"], &["m"]] {
                verified += usize::from(agrees_with_infer(&[&["--lang", "ml", "--system"], rules].concat(), &program));
            }
        }
    }
    assert!(verified > 200, "only {verified} were typable");
}

#[test]
fn one_definition_verifies_alone() {
    let program = "def id x = x def other = 1 def id y = y def f x = id x, g = f ;; g 1";
    for system in ["forall-b", "d", "m"] {
        let file = proof(&["--system", system, "--name", "g"], program);
        assert!(file.contains(r#"{"constant":{"name":"id""#) && !file.contains("other"), "{file}");
    }
}

#[test]
fn no_name_is_captured() {
    proof(&["--lang", "ml"], "let x = 1 let y = x let x = true let f x = (x, y) type int = A let z = (A, 1)");
    proof(&[], r"def x = 1 val x : bool ;; if x then \x_2. \x. (\x. x_2) x else \a b. a");
}

#[test]
fn large_programs() {
    const SIZE: usize = 20_000;
    let repeated = |piece: &dyn Fn(usize) -> String| (0..SIZE).map(piece).collect::<String>();
    for program in [
        format!("def f0 x = x\n{}", repeated(&|n| format!("def f{} x = f{n} x\n", n + 1))),
        format!("def r = 1\n{}", repeated(&|n| format!("def r{n} = [l = r]\n"))),
        format!("{}1", repeated(&|_| "\\x. ".into())),
        format!("{}1", repeated(&|_| "<u = 1> | ".into())),
        format!("[{}l = 1].l", repeated(&|n| format!("l{n} = 1, "))),
    ] {
        proof(&[], &program);
        let tree = derive(&[], &program);
        assert_eq!(tree.lines().find(|line| line.chars().count() > 100), None);
    }
}

#[test]
fn shared_types_stay_shared() {
    let doubling = |name: &str| -> String {
        (0..200).map(|n| format!("def {name}{} = [a = {name}{n}, b = {name}{n}] in ", n + 1)).collect()
    };
    let program = format!("\\x0. def y0 = x0 in {}{}x200 | y200", doubling("x"), doubling("y"));
    assert!(proof(&[], &program).len() < 1_000_000);
    assert!(derive(&["--format", "latex"], &program).len() < 1_000_000);
}

#[test]
fn text_stays_text() {
    let program = "def é_1 = \"\\\\input{x} 100% $ & # ^ ~ \u{202E}\" ;; é_1";
    let latex = derive(&["--format", "latex"], program);
    let (_, latex) = latex.split_once(r"\begin{document}").unwrap();
    assert!(latex.is_ascii() && !latex.contains(r"\input") && !latex.contains(['%', '&', '#', '^', '~']), "{latex}");
    assert!(!(proof(&[], program) + &derive(&[], program)).contains('\u{202E}'));
}

#[test]
fn a_negative_integer_is_printed_as_a_subtraction() {
    let tree = derive(&["--lang", "ml"], "let y = succ (-1)");
    assert!(tree.contains("(app) succ (0 - 1) : int"), "{tree}");
    let hiding = "let (-) a b = true let y = succ (-1)";
    let tree = derive(&["--lang", "ml"], hiding);
    assert!(tree.contains(r"def _2 = \a. \b. true"), "{tree}");
    let mut translation = Vec::new();
    blue::run(["blue", "translate", "--lang", "ml", "-"], &mut hiding.as_bytes(), &mut translation, &mut Vec::new());
    assert_eq!(blue(&["infer", "-"], &String::from_utf8(translation).unwrap()).0, 0);
}
