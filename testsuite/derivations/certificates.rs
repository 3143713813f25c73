//! `--certificate`, and the refutations by induction.

use std::fs;

use serde_json::{Value, json};

use crate::{blue, case_file};

const SMART: &str = include_str!("../../docs/examples/smart-machine.blue");

/// The machines with four states and two symbols that the solver leaves unknown, as the partner of each port.
const HARD: [[usize; 16]; 5] = [
    [4, 6, 8, 9, 0, 12, 1, 14, 2, 3, 13, 15, 5, 10, 7, 11],
    [4, 6, 8, 10, 0, 12, 1, 13, 2, 14, 3, 15, 5, 7, 9, 11],
    [4, 6, 8, 13, 0, 12, 1, 10, 2, 14, 7, 15, 5, 3, 9, 11],
    [4, 6, 8, 14, 0, 12, 1, 9, 2, 7, 13, 15, 5, 10, 3, 11],
    [5, 6, 9, 8, 13, 0, 1, 14, 3, 2, 15, 12, 11, 4, 7, 10],
];

/// The exit code and standard error of a command with `--certificate`, and the file if it writes one.
fn run(command: &[&str], input: &str) -> (u8, String, Option<Value>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("certificate.json");
    let (code, _, errors) = blue(&[command, &["--certificate", path.to_str().unwrap()]].concat(), input);
    (code, errors, fs::read_to_string(path).ok().map(|text| serde_json::from_str(&text).unwrap()))
}

/// The certificate of a command with this exit code, which must verify.
fn certificate(command: &[&str], input: &str, expected: u8) -> Value {
    let (code, errors, file) = run(command, input);
    let file = file.unwrap_or_else(|| panic!("{command:?} {input:.2000}\n{errors}"));
    let (verified, _, refusal) = blue(&["verify"], &file.to_string());
    assert_eq!((code, verified), (expected, 0), "{command:?} {input:.2000}\n{errors}{refusal}");
    file
}

fn by_induction(command: &[&str], input: &str) -> Value {
    let file = certificate(command, input, 1);
    assert!(file["contradiction"]["induction"].is_object(), "{input}");
    file
}

fn assert_refused(file: &Value, pointer: &str, value: Value, expected: u8, words: &str) {
    let mut forged = file.clone();
    *forged.pointer_mut(pointer).unwrap() = value;
    let (code, _, errors) = blue(&["verify"], &forged.to_string());
    assert!(code == expected && errors.contains(words), "{pointer}: exit {code}\n{errors}");
}

fn saved(name: &str) -> Value {
    let path = format!("{}/testsuite/derivations/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_str(&fs::read_to_string(path).unwrap()).unwrap()
}

#[test]
fn the_saved_files_of_each_version_verify() {
    for name in ["saved", "untypable", "constructs", "induction", "unsolvable", "solvable"] {
        let (code, _, errors) = blue(&["verify"], &saved(name).to_string());
        assert_eq!(code, 0, "{name}: {errors}");
    }
}

#[test]
fn every_untypable_case_is_refuted() {
    for case in case_file::all().unwrap().into_iter().filter(|case| case.language == "blue") {
        for answer in case.answers.iter().filter(|answer| answer.verdict() == "untypable") {
            let is_stricter = answer.flags.iter().any(|flag| flag == "--weak-references" || flag == "report");
            for system in answer.systems.iter().filter(|system| *system != "sub" && !is_stricter) {
                let command = [&["infer", "--verify"], &case.options(answer, system)[..]].concat();
                let (code, output, errors) = blue(&command, &case.program);
                let is_settled = output.ends_with("# verified\n") || errors.contains("rule against passing");
                assert!(code == 1 && is_settled, "{}: {errors}", case.name);
            }
        }
    }
}

/// Only weak references refuse the first definition, so the search runs on the constraints of the whole.
#[test]
fn no_typable_case_is_refuted() {
    const WEAK: &str = r"def weak = def u = \x. x in (\x. <x <= \y. y + 1>) u | u true ;;";
    for case in case_file::all().unwrap().into_iter().filter(|case| case.language == "blue") {
        for answer in case.answers.iter().filter(|answer| answer.verdict() == "typable" && answer.flags.is_empty()) {
            for system in answer.systems.iter().filter(|system| !["b", "sub"].contains(&system.as_str())) {
                let command = ["infer", "--system", system, "--weak-references"];
                let (code, errors, file) = run(&command, &format!("{WEAK}\n{}", case.program));
                assert!(code == 1 && file.is_none() && errors.contains("rests on"), "{}: {errors}", case.name);
            }
        }
    }
}

#[test]
fn smart_is_refuted() {
    by_induction(&["infer"], SMART);
    by_induction(&["infer", "--lang", "ml"], include_str!("../../docs/examples/smart.ml"));
    // Through a second name, and among other definitions.
    let body = SMART.split_once("rec f. ").unwrap().1;
    by_induction(&["infer", "--system", "d", "--bound", "10000"], &format!("new u. def f = u in <u = {body}>"));
    let among = format!("def id x = x\ndef f = {body}\ndef pair x = [a = id x]\n").replace("f p.m", "f (id p.m)");
    by_induction(&["infer", "--bound", "10000"], &among);
}

#[test]
fn the_hard_machines_are_refuted_as_problems_and_as_functions() {
    for partners in HARD {
        let name = |port: usize| format!("x{}", port.min(partners[port]));
        let line = |image: usize| {
            let state = image / 4 * 4;
            format!("f('{}, '{}) <={} '{}\n", name(state), name(state + 1), image % 2 + 1, name(image))
        };
        let is_part = |port: usize| port % 4 < 2;
        by_induction(&["semiunify"], &String::from_iter((0..16).filter(|&port| !is_part(port)).map(line)));

        let pairs = |parts: bool| (0..16).filter(move |&it| is_part(it) == parts && is_part(partners[it]) == parts);
        let argument =
            |image: usize| if is_part(partners[image]) { format!("x{}", partners[image]) } else { name(image) };
        let call = |first: usize| Vec::from_iter((first..16).step_by(4).map(argument)).join(" ");
        let program = format!(
            "let same a b = ignore [a; b]\n\
             let rec f (x0, x1) (x4, x5) (x8, x9) (x12, x13) = {} ignore (fun {} () -> f {}; f {})",
            String::from_iter(pairs(true).map(|port| format!("same x{port} x{}; ", partners[port]))),
            String::from_iter(pairs(false).filter(|&port| port < partners[port]).map(|port| name(port) + " ")),
            call(2),
            call(3),
        );
        by_induction(&["infer", "--lang", "ml", "--bound", "20000"], &program);
    }
}

#[test]
fn the_trace_ends_with_the_lemmas_that_the_manual_shows() {
    let (code, trace, _) = blue(&["infer", "--trace", "--bound", "10000"], SMART);
    let page = include_str!("../../docs/certificates.md");
    let shown = page.split_once("```text\nthe solver gives up").unwrap().1.split_once("```").unwrap().0;
    assert_eq!(code, 1);
    for piece in shown.split("  …\n") {
        assert!(trace.contains(piece), "{piece}");
    }
}

#[test]
fn a_forged_induction_is_refused() {
    let file = saved("induction");
    let at = |pointer: &str| format!("/contradiction/induction/{pointer}");
    let other = |pointer: &str| file.pointer(&at(pointer)).unwrap().clone();
    for (pointer, value, words) in [
        ("equations/0/0/steps", other("equations/1/0/steps"), "equation 0"),
        ("equations/0/0/steps", json!([]), "equation 0"),
        ("equations/0/0/steps", json!([u32::MAX]), "equation 0"),
        ("equations/0/0/port/symbol", other("equations/1/0/port/symbol"), "of the induction is wrong"),
        ("equations/0", other("equations/1"), "follows no equation"),
        ("proof/lemmas/0/moves", json!([]), "lemma 0"),
        ("proof/lemmas/0/base_cases", json!(u32::MAX), "limit on work"),
    ] {
        assert_refused(&file, &at(pointer), value, 1, words);
    }
    assert_refused(&file, "/input", json!(SMART.replace("f w x x", "f w x y")), 1, "is wrong");
}

#[test]
fn a_forged_contradiction_is_refused() {
    let file = saved("untypable");
    for end in [json!({"clash": [0, 0]}), json!({"escape": [0, 99]}), json!({"cycle": []}), json!({"cycle": [0]})] {
        assert_refused(&file, "/contradiction", end, 1, "the contradiction is wrong");
    }
    let file = certificate(&["infer", "--system", "b"], r"\x. x x", 1);
    assert_refused(&file, "/rectypes", json!(true), 1, "the contradiction is wrong");
}

#[test]
fn a_forged_solution_is_refused() {
    let file = saved("solvable");
    for (pointer, value, words) in [
        ("/substitutions/0/images", json!([]), "does not hold"),
        ("/substitutions/0/images", json!([[0, 1], [0, 1]]), "no maps"),
        ("/substitutions/0/images", json!([[1, 0]]), "no maps"),
        ("/substitutions/0/number", json!(2), "not those of the input"),
        ("/unifier/1/1", json!(0), "does not hold"),
        ("/unifier/1/1", json!(99), "is missing"),
        ("/unifier/1/0", json!("c"), "does not list"),
        ("/types/1", json!({"id": 1, "kind": "constructor", "name": "g", "arguments": [1]}), "after its parts"),
    ] {
        assert_refused(&file, pointer, value, 1, words);
    }
}

#[test]
fn judgements_have_certificates() {
    for (system, judgement, code) in [
        ("m", r"|- \x. x : forall 'a. 'a -> _", 0),
        ("m", r"|- \x. x : forall 'a 'b. 'a -> 'b", 1),
        ("m", "f : 'a -> 'a |- f 1 : int", 1),
        ("m", "f : 'a |- f : forall 'b. 'b", 1),
        ("b", "|- u : int", 1),
        ("m", r"u : forall 'a 'b. 'a -> 'b |- <u = \x. u u> : 'c", 0),
        ("d", r"u : forall 'a 'b. 'a -> 'b |- <u = \x. u u> : 'c", 1),
    ] {
        certificate(&["infer", "--system", system], judgement, code);
    }
}

#[test]
fn problems_with_rows_have_certificates() {
    for (text, code) in [
        ("['r, x: 'a] <= [x: int, y: bool]", 0),
        ("['r, x: 'a] = ['s, y: 'b]\n['r, x: 'a] <= [x: int, y: int, z: 'c]", 0),
        ("[x?'f, y: 'a] <= [y: int]\n[x?'f] <= [x: 'a]", 0),
        ("['r, x?'f] <= 'a\n'a = ['s, y: int]\n(int as 'b) = 'c", 0),
        ("['r] <=1 [x: int]\n['r] <=1 [y: int]", 1),
        ("['r, x: ['s]] <= ['s]", 1),
    ] {
        certificate(&["semiunify"], text, code);
    }
}

#[test]
fn a_malformed_certificate_is_invalid() {
    let file = saved("untypable");
    for (pointer, value, words) in [
        ("/version", json!(3), "version 3"),
        ("/verdict", json!("solvable"), "must have just"),
        ("/verdict", json!("unknown"), "unknown variant"),
        ("/system", json!("sub"), "its system"),
        ("/rectypes", json!(true), "recursive types"),
        ("/input", json!("(("), "its input is invalid"),
        ("/steps/1/id", json!(0), "has the id 0"),
        ("/steps/0/fact", json!({"head": [-1, 0]}), "invalid value"),
    ] {
        assert_refused(&file, pointer, value, 2, words);
    }
    // Each selection has one label, and each empty record a field for all of them.
    let huge = String::from_iter((0..4000).map(|label| format!("[].l{label} | "))) + "1";
    assert_refused(&file, "/input", json!(huge), 2, "size limit");
}

#[test]
fn without_a_certificate_no_file_is_written() {
    for (command, input, expected, words) in [
        (&["infer", "--bound", "1000"][..], SMART, 3, "the verdict is unknown"),
        (&["semiunify", "--bound", "1"], "f('a, 'b) <= 'c", 3, "the verdict is unknown"),
        (&["infer"], "(", 2, "the input is invalid"),
        (&["infer", "--system", "sub"], "1", 2, "has no derivations"),
        (&["infer", "--lang", "obj"], "[]", 2, "`--certificate` does not apply"),
        (&["infer", "-e", "1", "-e", "2"], "", 2, "takes one input"),
        (&["infer", "--lang", "ml"], "let f ~x = x + true", 1, "no translation"),
        (
            &["infer", "--lang", "ml", "--value-restriction"],
            "let r = ref [] ;; r := [1]; r := [()]",
            1,
            "beyond core ML",
        ),
    ] {
        let (code, errors, file) = run(command, input);
        assert!(code == expected && errors.contains(words) && file.is_none(), "{command:?}: exit {code}\n{errors}");
    }
}

#[test]
fn a_certificate_needs_a_place_of_its_own() {
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join("program.blue");
    fs::write(&program, "1 1").unwrap();
    for (path, words) in [(&*program, "overwrite the input"), (folder.path(), "cannot write the certificate")] {
        let (code, _, errors) =
            blue(&["infer", program.to_str().unwrap(), "--certificate", path.to_str().unwrap()], "");
        assert!(code == 2 && errors.contains(words), "{errors}");
    }
    assert_eq!(fs::read_to_string(program).unwrap(), "1 1");
}

#[test]
fn large_programs_have_certificates() {
    const SIZE: usize = 20_000;
    let chain = String::from_iter((0..SIZE).map(|n| format!("def f{} x = f{n} x\n", n + 1)));
    certificate(&["infer"], &format!("def f0 x = x\n{chain};; not (f{SIZE} 1)"), 1);
    certificate(&["infer"], &format!("{}1 1", "\\x. ".repeat(SIZE)), 1);
    certificate(&["semiunify"], &format!("'a{0} <= int{0}", " list".repeat(SIZE)), 0);
}
