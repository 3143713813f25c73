//! The object calculi: soundness, the machine against the papers' rules, and the encoding of conc in Blue.

use fastrand::Rng;
use serde_json::Value;

use crate::object_terms::{Evaluator, Generator, LABELS, Term, Type, labels};
use crate::product::run;
use crate::runner::seeds;

const LANGUAGES: [&str; 3] = ["obj", "iobj", "conc"];

/// The exit code and the output of a subcommand on a program.
pub fn blue(command: &str, language: &str, program: &str) -> (u8, String) {
    let arguments: Vec<&str> = command.split(' ').chain(["--lang", language, "-e", program]).collect();
    run(&arguments).unwrap_or_else(|refusal| panic!("{refusal}"))
}

pub fn json(command: &str, language: &str, program: &str) -> Vec<Value> {
    let (_, output) = blue(&format!("{command} --format json"), language, program);
    output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The type and the results that a conc program shares with its translation, unless a search gives up.
fn observe(program: &str) -> Option<String> {
    let check = json("translate --check --bound 20000", "conc", program).remove(0);
    let reason = check["reason"].as_str().unwrap_or_default();
    let gave_up = check["theorem"] == "unknown" && reason.contains("holds; the runs");
    assert!(check["theorem"] == "holds" || gave_up, "{check} on\n{program}");
    (!gave_up).then(|| reason.to_owned())
}

/// Asserts that at least one in `share` of the cases was of an interesting kind.
#[track_caller]
pub fn often(cases: &[bool], share: usize) {
    let count = cases.iter().filter(|&&holds| holds).count();
    assert!(count >= cases.len() / share, "only {count} of {} cases", cases.len());
}

#[test]
fn typable_programs_never_go_wrong() {
    for language in LANGUAGES {
        let (mut typable, mut wrong) = (Vec::new(), Vec::new());
        for seed in seeds(300) {
            let mut generator = Generator::new(language, seed);
            generator.slip = (seed % 2 == 0).then_some(15);
            let program = generator.program().to_string();
            let is_typable = blue("infer", language, &program).0 == 0;
            let goes_wrong = blue("run --all --steps 2000", language, &program).0 == 1;
            assert!(is_typable || generator.slip.is_some(), "seed {seed} has no type in {language}:\n{program}");
            assert!(!(is_typable && goes_wrong), "seed {seed} goes wrong in {language}:\n{program}");
            typable.push(is_typable && generator.slip.is_some());
            wrong.push(goes_wrong);
        }
        often(&typable, 50);
        often(&wrong, 20);
    }
}

/// A program without the types of its `let`s and selves, but for about one in `odds`.
fn omit_types(program: &str, rng: &mut Rng, odds: u8) -> String {
    let (mut rest, mut out) = (program, String::new());
    while let Some(binder) = ["sigma(x", "let x"].into_iter().filter_map(|start| rest.find(start)).min() {
        let (before, typed) = rest.split_at(binder + rest[binder..].find(':').unwrap());
        let mut open = 0;
        let ends = |character: char| {
            open += i32::from(character == '(') - i32::from(character == ')');
            open < 0 || character == '='
        };
        let (ty, after) = typed.split_at(typed.find(ends).unwrap());
        out.extend([before, if rng.u8(..odds) == 0 { ty } else { " " }]);
        rest = after;
    }
    out + rest
}

#[test]
fn omitting_types_refutes_no_typable_program() {
    let mut guessed = Vec::new();
    for language in LANGUAGES {
        for seed in seeds(400) {
            let mut generator = Generator::new(language, seed);
            // The object of an update is often a literal here, and its methods are wider than their types.
            let set = generator.set() | 0b1100;
            let (object, label) = (generator.term(Type::Object(set), 2), 2 + seed as usize % 2);
            let update = Term::Update(object.into(), generator.method(label, set, 2).into());
            for term in [update, generator.program()] {
                let program = omit_types(&term.to_string(), &mut generator.rng, 10);
                let report = json("infer", language, &program).remove(0);
                assert_ne!(report["verdict"], "untypable", "seed {seed} in {language}:\n{term}\n{program}\n{report}");
                guessed.push(report.to_string().contains("is a guess"));
            }
        }
    }
    often(&guessed, 150);
}

#[test]
fn a_printed_program_reads_back() {
    for language in LANGUAGES {
        for seed in seeds(100) {
            let program = Generator::new(language, seed).program().to_string();
            let (_, printed) = blue("print", language, &program);
            let (_, symbols) = blue("print --symbols", language, &printed);
            assert_eq!(blue("print", language, &symbols), (0, printed.clone()), "seed {seed}:\n{program}");
            for command in ["infer", "run --steps 200"] {
                let [before, after] = [&program, &printed].map(|text| blue(command, language, text));
                assert_eq!(before, after, "seed {seed} in {language}:\n{program}\nis printed as\n{printed}");
            }
        }
    }
}

#[test]
fn each_state_of_a_trace_keeps_the_type() {
    for language in LANGUAGES {
        let mut lengths = Vec::new();
        for seed in seeds(40) {
            let program = Generator::new(language, seed).program().to_string();
            let trace = json(&format!("run --trace --steps 25 --seed {seed}"), language, &program);
            for state in trace.iter().filter_map(|step| step["process"].as_str()) {
                // A store is written in conc.
                let (_, ty) = blue("infer", if language == "obj" { "obj" } else { "conc" }, state);
                assert_eq!(ty, "- : int\n", "seed {seed} in {language}:\n{program}\nreaches\n{state}");
            }
            lengths.push(trace.len() > 8);
        }
        often(&lengths, 3);
    }
}

#[test]
fn the_machine_agrees_with_the_big_step_rules() {
    let mut store_matters = Vec::new();
    for seed in seeds(400) {
        for language in ["obj", "iobj"] {
            let term = Generator::new(language, seed).program();
            let [value, other] = [language == "obj", language != "obj"].map(|it| Evaluator::new(it).value(&term, &[]));
            let ran = json("run", language, &term.to_string());
            assert_eq!(ran[0]["ends"][0]["values"][0], value.to_string(), "seed {seed} in {language}:\n{term}");
            store_matters.push(value != other);
        }
    }
    often(&store_matters, 50);
}

/// Theorem 4.2 on terms, and Theorem 3.1 on results.
#[test]
fn a_translation_has_the_type_and_the_results_of_its_program() {
    let observed: Vec<_> =
        seeds(150).map(|seed| observe(&Generator::new("conc", seed).program().to_string())).collect();
    let with = |words: &str| observed.iter().map(|it| it.iter().any(|it| it.contains(words))).collect::<Vec<_>>();
    often(&with("results"), 2);
    often(&with(", "), 4);
    often(&with("none"), 50);
}

#[test]
fn a_printed_translation_reads_back() {
    for seed in seeds(100) {
        let mut generator = Generator::new("conc", seed);
        let ty = Type::Object(generator.set());
        let (_, translation) = blue("translate", "conc", &generator.term(ty, 3).to_string());
        let report = json("infer --system sub", "blue", &translation).remove(0);
        let is_clean = report["verdict"] == "typable" && report["diagnostics"][0].is_null();
        assert!(is_clean, "seed {seed}: {report} on\n{translation}");
        assert_ne!(blue("run --system sub --steps 2000", "blue", &translation).0, 1, "seed {seed}:\n{translation}");
    }
}

/// Theorem 4.2 on types, and its converse.
#[test]
fn the_translation_of_types_keeps_and_reflects_subtyping() {
    let mut holding = Vec::new();
    for seed in seeds(200) {
        let mut generator = Generator::new("conc", seed);
        let have = generator.set() | generator.set();
        let need = generator.set() & if seed % 3 == 0 { u8::MAX } else { have };
        let [sub, sup] = [have, need].map(|set| Type::Object(set).to_string());
        // Depth subtyping must fail on both sides.
        let sup = if seed % 2 == 0 { sup.replace("c: [a: int]", "c: []") } else { sup };
        let (_, translation) = blue("translate", "conc", &format!("val x: {sub} val y: {sup} ;; 1"));
        let lines = |start| translation.lines().filter(move |line: &&str| line.starts_with(start));
        let items: String = lines("type ").map(|line| format!("{line} ;; ")).collect();
        let encoded: Vec<&str> = lines("val ").map(|line| &line["val x : ".len()..]).collect();
        let direct = run(&["subtype", "--lang", "conc", &sub, &sup]).unwrap().0;
        assert_eq!(run(&["subtype", &(items + encoded[0]), encoded[1]]).unwrap().0, direct, "{sub} <: {sup}");
        holding.push(direct == 0);
    }
    often(&holding, 4);
    often(&holding.iter().map(|holds| !holds).collect::<Vec<_>>(), 4);
}

/// Contexts for a term `_` whose type has the method `a: int`.
const CONTEXTS: [&str; 5] = [
    "_",
    "_.a",
    "let x = _ in let y = clone(x) in (x.a <= sigma(s) 7); x.a * 100 + y.a",
    "let x = _ in (x.a <= sigma(s) 7) | (x.a <= sigma(s) 8) | x.a",
    "let f = [make = sigma(s) _] in (f.make.a <= sigma(s) 7); f.make.a",
];

/// Whether the two sides of a law could be observed in each sample context, and in a random one.
fn compare_in_contexts(generator: &mut Generator, ty: Type, sides: [String; 2]) -> Vec<bool> {
    let random = format!("let x0: {ty} = _ in {}", generator.under(ty, |it| it.term(Type::Int, 3)));
    let compare = |context: &str| {
        let programs = sides.each_ref().map(|side| context.replace('_', &format!("({side})")));
        let observed = observe(&programs[0]).zip(observe(&programs[1]));
        observed.inspect(|(left, right)| assert_eq!(left, right, "{programs:#?}")).is_some()
    };
    CONTEXTS.into_iter().chain([random.as_str()]).map(compare).collect()
}

/// Section 5: `new p. p |-> d | clone(p)` is `new p. p |-> d | p`, if `d` does not mention `p`.
#[test]
fn a_clone_of_a_private_object_is_the_object() {
    let mut compared = Vec::new();
    for seed in seeds(12) {
        let mut generator = Generator::new("conc", seed);
        let set = generator.set() | 1;
        let (ty, object) = (Type::Object(set), generator.object(set, 1));
        let sides = ["clone(p)", "p"].map(|rest| format!("new p: {ty}. p |-> {object} | {rest}"));
        compared.extend(compare_in_contexts(&mut generator, ty, sides));
    }
    often(&compared, 2);
}

/// Section 5: after `p.l <= sigma(y) b` on a private `p`, selecting `l` is running `b` with `p` for `y`.
#[test]
fn selecting_an_updated_method_is_running_its_body() {
    let mut compared = Vec::new();
    for seed in seeds(12) {
        let mut generator = Generator::new("conc", seed);
        // The labels `c` and `d` have types that the contexts take.
        let updated = labels(0b1100).nth(seed as usize % 2).unwrap();
        let ((label, result), set) = (LABELS[updated], generator.set() | 1 << updated | 1);
        let (ty, object) = (Type::Object(set), generator.object(set, 1));
        let body: Term = generator.under(ty, |it| it.term(result, 2));
        let start = format!("new p: {ty}. p |-> {object} | let x = (p.{label} <= sigma(x0) {body}) in");
        let run_body = format!("let r: {result} = {} in r", body.to_string().replace("x0", "p"));
        let sides = [format!("{start} x.{label}"), format!("{start} {run_body}")];
        compared.extend(compare_in_contexts(&mut generator, result, sides));
    }
    often(&compared, 2);
}

#[test]
fn the_contexts_tell_a_shared_object_from_its_clone() {
    let tells = |context: &&str| {
        let [clone, original] = ["clone(p)", "p"].map(|side| {
            observe(&format!("new p: [a: int]. p |-> [a = sigma(s) 1] | {}", context.replace('_', side))).unwrap()
        });
        clone != original
    };
    assert!(CONTEXTS.iter().any(tells));
}
