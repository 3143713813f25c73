//! What holds of the suspects and the fixes of any program with one word replaced.

use fastrand::Rng;
use serde_json::Value;

use crate::{errors, fixed, infer, list, range, replaced};

const MUTANTS: u64 = 300;

/// Words stand apart. Those that end in `_` are the program's own names.
const OCAML: &str = "\
let rec insert_ x_ l_ = match l_ with [] -> [ x_ ] | y_ :: r_ -> if x_ <= y_ then x_ :: l_ else y_ :: insert_ x_ r_
let report_ name_ marks_ =
  let rec total_ sum_ = function [] -> sum_ | m_ :: ms_ -> total_ ( sum_ + m_ ) ms_ in
  let sorted_ = List.fold_right insert_ marks_ [] in
  let mean_ = float_of_int ( total_ 0 sorted_ ) /. 2.5 in
  ( name_ ^ \":\" , mean_ , List.map succ sorted_ @ [ 1 ] )
";
const BLUE: &str = "\
def twice_ f_ x_ = f_ ( f_ x_ )
def report_ n_ b_ = set m_ = reply ( twice_ ( \\y_. y_ + 1 ) n_ ) in if not b_ then m_ * 2 else n_ + 3
";
const OTHERS: [&str; 5] = ["1", "true", "\"a\"", "not", "( 1 + 1 )"];

/// Each mutant that is untypable with one error, and that error.
fn for_each_mutant(language: &str, program: &str, mut check: impl FnMut(&str, &Value)) {
    let words: Vec<&str> = program.split(' ').collect();
    let mut checked = 0;
    for seed in 0..MUTANTS {
        let (mut random, mut mutant) = (Rng::with_seed(seed), words.clone());
        let other = if random.bool() { random.choice(&words) } else { random.choice(&OTHERS) };
        let (other, position) = (other.unwrap(), random.usize(..words.len()));
        if other.contains('\n') || words[position].contains('\n') {
            continue;
        }
        mutant[position] = other;
        let text = mutant.join(" ");
        let report = infer(language, &text);
        if let ([error], true) = (&errors(&report)[..], report["verdict"] == "untypable") {
            check(&text, error);
            checked += 1;
        }
    }
    assert!(checked > MUTANTS / 10, "{checked}");
}

#[test]
fn each_fix_gives_a_typable_program() {
    let mut fixes = 0;
    for (language, program) in [("ml", OCAML), ("blue", BLUE)] {
        for_each_mutant(language, program, |text, error| {
            for mended in list(error, "fixes").iter().map(|fix| fixed(text, fix)) {
                // An error in the first definition leaves the second unchecked.
                let report = infer(language, &mended);
                let is_first = error["labels"].as_array().unwrap().iter().all(|label| label["line"] == 1);
                let first = infer(language, mended.lines().next().unwrap());
                assert_eq!(if is_first { &first } else { &report }["verdict"], "typable", "{mended}");
                fixes += 1;
            }
        });
    }
    assert!(fixes > 10, "{fixes}");
}

#[test]
fn the_best_suspect_is_the_primary_label() {
    for (language, program) in [("ml", OCAML), ("blue", BLUE)] {
        for_each_mutant(language, program, |text, error| {
            let Some(best) = list(error, "suspects").first() else { return };
            assert_eq!(range(text, best), range(text, &error["labels"][0]), "{text}");
            if error["message"].as_str().unwrap().starts_with("expected `") {
                assert_eq!(error["message"], error["labels"][0]["message"], "{text}");
            }
        });
    }
}

/// `Obj.magic` cuts the suspect off from its context, and annotations hold both sides to the types that were said.
#[test]
fn a_suspect_has_the_types_that_its_label_gives() {
    let mut checked = 0;
    for_each_mutant("ml", OCAML, |text, error| {
        let failure = list(error, "labels").iter().find(|it| it["message"].as_str().unwrap().starts_with("checking"));
        let failure = range(text, failure.unwrap_or(&error["labels"][0]));
        for suspect in list(error, "suspects").iter().filter(|suspect| range(text, suspect) != failure) {
            let pieces: Vec<&str> = suspect["message"].as_str().unwrap().split('`').collect();
            let ["expected ", wanted, ", found ", own, ""] = pieces[..] else { continue };
            let expression = &text[range(text, suspect)];
            let is_operator = !expression.contains(|it: char| it.is_alphanumeric() || "\"[".contains(it));
            let starts_with_parameter =
                text[..range(text, suspect).start].lines().last().is_some_and(|it| !it.contains('='));
            if is_operator || starts_with_parameter {
                continue;
            }
            let plain = infer("ml", &replaced(text, suspect, &format!("(Obj.magic ({expression}))")));
            let annotated =
                infer("ml", &replaced(text, suspect, &format!("(Obj.magic ({expression} : {own}) : {wanted})")));
            if plain["verdict"] == "typable" {
                assert_eq!(annotated["verdict"], "typable", "{text}\n{suspect}");
                checked += 1;
            }
        }
    });
    assert!(checked > 30, "{checked}");
}

#[test]
fn the_ranking_does_not_depend_on_names() {
    for_each_mutant("ml", OCAML, |text, error| {
        let renamed = text.replace("insert_", "bigAdd_").replace("total_", "clone_").replace('_', "q");
        let renamed = renamed.replace("foldqright", "fold_right").replace("floatqofqint", "float_of_int");
        let report = infer("ml", &renamed);
        let places = |error: &Value| Vec::from_iter(list(error, "suspects").iter().map(|it| range(text, it)));
        assert_eq!(places(errors(&report)[0]), places(error), "{renamed}");
    });
}
