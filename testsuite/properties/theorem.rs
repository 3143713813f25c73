//! Theorem 6.1: a program of ML and its translation have the same typings.

use crate::core_ml;
use crate::runner::seeds;
use serde_json::Value;
use std::path::Path;

/// Enough for nearly every typable program, and quick to reach on one that diverges.
const BOUND: &str = "5000";

/// The exit code and standard output of `blue`.
fn run(arguments: &[&str]) -> (u8, String) {
    let mut output = Vec::new();
    let code = blue::run(["blue"].iter().chain(arguments), &mut std::io::empty(), &mut output, &mut std::io::sink());
    (code, String::from_utf8(output).unwrap())
}

fn json(command: &[&str], input: &[&str]) -> Value {
    serde_json::from_str(&run(&[command, &["--format", "json"], input].concat()).1).unwrap()
}

fn check(input: &[&str]) -> Value {
    json(&["translate", "--check"], input)
}

/// The verdicts of ML and of Blue: first with monomorphic recursion, then with polymorphic.
fn verdicts(check: &Value) -> [[&str; 2]; 2] {
    [0, 1].map(|pair| ["ml", "blue"].map(|side| check["comparisons"][pair][side]["verdict"].as_str().unwrap_or("")))
}

/// The iteration cannot refute a type that grows for ever, and the engine can.
fn only_the_iteration_diverges(check: &Value) -> bool {
    check["theorem"] == "unknown" && verdicts(check) == [["untypable", "untypable"], ["unknown", "untypable"]]
}

#[test]
fn random_programs_have_the_typings_of_their_translations() {
    let (mut all, mut recursive, mut polymorphic, mut refuted, mut diverging) = (0, 0, 0, 0, 0);
    for seed in seeds(6000) {
        let program = core_ml::program(seed);
        let mut answer = check(&["--bound", BOUND, "-e", &program.text]);
        if answer["theorem"] == "unknown" && !only_the_iteration_diverges(&answer) {
            answer = check(&["-e", &program.text]);
        }
        assert!(
            answer["theorem"] == "holds" || only_the_iteration_diverges(&answer),
            "BLUE_SEED={seed} BLUE_CASES=1 fails:\n{}{answer:#}",
            program.text
        );
        let [[damas_milner, _], [milner_mycroft, _]] = verdicts(&answer);
        all += 1;
        recursive += usize::from(damas_milner == "typable" && program.is_recursive);
        polymorphic += usize::from(damas_milner == "untypable" && milner_mycroft == "typable");
        refuted += usize::from(milner_mycroft == "untypable");
        diverging += usize::from(milner_mycroft == "unknown");
    }
    let shares = format!(
        "of {all}: {recursive} typable and recursive, {polymorphic} need polymorphic recursion, \
         {refuted} refuted, {diverging} diverge"
    );
    println!("{shares}");
    // A short run, as of one seed, says nothing of shares.
    if all >= 1000 {
        assert!(recursive >= all / 10 && polymorphic >= all / 25, "{shares}");
        assert!(refuted >= all / 10 && diverging <= all / 3, "{shares}");
    }
}

/// The programs under `testsuite/ml` that are valid input.
fn corpus() -> Vec<String> {
    let files = walkdir::WalkDir::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("testsuite/ml")).into_iter();
    let paths = files.map(|entry| entry.unwrap().path().to_str().unwrap().to_owned());
    let valid: Vec<_> = paths.filter(|path| path.ends_with(".ml") && run(&["infer", path]).0 != 2).collect();
    assert!(valid.len() >= 150);
    valid
}

#[test]
fn the_theorem_holds_of_the_ml_programs() {
    let mut open: Vec<(String, Value)> = Vec::new();
    for path in corpus() {
        let answer = check(&[&path]);
        let is_all_assumed = answer["compared"] == 0 && answer["assumed"] != 0;
        if is_all_assumed && answer["theorem"] != "holds" {
            assert_eq!(answer["theorem"], "unknown", "{path}");
        } else if answer["theorem"] != "holds" {
            open.push((Path::new(&path).file_name().unwrap().to_str().unwrap().to_owned(), answer["theorem"].clone()));
        }
    }
    open.sort_by(|left, right| left.0.cmp(&right.0));
    // The iteration diverges on both.
    assert_eq!(open, ["infinite_list_type.ml", "smart.ml"].map(|name| (name.to_owned(), Value::from("unknown"))));
}

/// The translation also shows the names that the ML hides.
#[test]
fn a_printed_translation_infers_as_its_ml_does() {
    for path in corpus() {
        let (code, translation) = run(&["translate", &path]);
        let ml = json(&["infer"], &[&path]);
        if code != 0 {
            assert_eq!(ml["verdict"], "untypable", "{path}");
            continue;
        }
        let blue = json(&["infer"], &["-e", &translation]);
        assert_eq!(ml["verdict"], blue["verdict"], "{path}");
        let lines = |report: &Value| -> Vec<(String, String)> {
            let entries =
                ["bindings", "externals", "free"].into_iter().flat_map(|key| report[key].as_array()).flatten();
            let text = |value: &Value| value.as_str().unwrap().replace('`', "");
            entries.map(|entry| (text(&entry["name"]), text(&entry["type"]))).collect()
        };
        let mut translated = lines(&blue);
        // Blue's `int` cannot be hidden, so there it is the program's own that gets another name.
        if translation.contains("type int_2") {
            translated
                .iter_mut()
                .for_each(|line| line.1 = line.1.replace("int", "Stdlib.Int.t").replace("Stdlib.Int.t_2", "int"));
        }
        // Blue writes a label, a polymorphic variant or a package as an abstract constructor.
        let has_blue_form = |ty: &str| !ty.contains([':', '[']) && !ty.contains("(module ");
        for line in lines(&ml).into_iter().filter(|line| has_blue_form(&line.1)) {
            assert!(translated.contains(&line), "{path}: {line:?} is not among {translated:#?}");
        }
    }
}

fn assert_holds(program: &str) {
    let answer = check(&["-e", program]);
    assert_eq!((answer["theorem"].as_str(), verdicts(&answer)), (Some("holds"), [["typable"; 2]; 2]));
}

#[test]
fn nested_recursive_definitions_do_not_multiply_the_rounds() {
    let nest =
        |inner, n| format!("let rec f{n} x{n} = if true then (x{n}, x0) else (ignore ({inner}); f{n} x{n}) in f{n}");
    assert_holds(&format!("let f x0 = {}", (1..60).fold("x0".to_owned(), nest)));
}

#[test]
fn a_type_travels_round_a_large_group() {
    let members: String = (1..3000).map(|n| format!(" and f{n} x = f{} x", (n + 1) % 3000)).collect();
    let calls: String = (1..3000).map(|n| format!("; f{n} x")).collect();
    assert_holds(&format!("let rec all x = f0 x{calls} and f0 x = f1 (x + 1) + 1{members}"));
}

#[test]
fn shared_types_are_not_unfolded() {
    let types: String = (0..60).map(|n| format!("type 'a t{} = 'a t{n} * 'a t{n}\n", n + 1)).collect();
    let values: String = (0..60).map(|n| format!("let x{} = (x{n}, x{n}) in\n", n + 1)).collect();
    assert_holds(&format!("type 'a t0 = 'a\n{types}let f x0 = {values}(x60 : _ t60)"));
}

#[test]
fn both_sides_read_annotations_alike() {
    let cases = [
        ("let rec f : 'q. 'q -> _ = fun x -> f 1 + f true", "typable"),
        ("let f : 'q. 'q -> 'q = fun (x : 'a) -> x", "typable"),
        ("let rec f : 'q. 'q -> 'q = fun x -> g x and g y = y", "typable"),
        ("let f : 'q. 'q -> _ = fun x -> x", "untypable"),
        ("let rec f : 'q. 'q -> _ = g and g x = x", "untypable"),
        ("let rec f : 'q. 'q -> 'a = g and g x = x", "untypable"),
        ("let f y = let g : 'q. 'q -> 'q = fun x -> y in g", "untypable"),
        ("let f y (type t) (x : t) = if true then x else y", "untypable"),
        ("let f = let id (x : 'a) = x in (id 1, id true)", "untypable"),
    ];
    for (program, verdict) in cases {
        assert_eq!(verdicts(&check(&["-e", program])), [[verdict; 2]; 2], "{program}");
    }
}
