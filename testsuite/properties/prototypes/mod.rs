//! `pro`: the paper's two corollaries, the completeness of inference, and the buffer.

mod generate;

use std::collections::BTreeMap;

use serde_json::Value;

use crate::product;
use crate::runner::seeds;

/// How a trace names an effect that happens while a guard runs.
const GUARD_EFFECT: &str = "an effect in a guard";

/// The lines of JSON that a subcommand gives.
fn blue(command: &str, program: &str) -> Vec<Value> {
    let arguments: Vec<&str> = command.split(' ').chain(["--lang", "pro", "--format", "json", "-e", program]).collect();
    let (_, output) = product::run(&arguments).unwrap_or_else(|refusal| panic!("{refusal}"));
    output.lines().map(|line| serde_json::from_str(line).expect("JSON")).collect()
}

fn infer(program: &str) -> Value {
    blue("infer", program).remove(0)
}

/// The rules of the first steps of a run, and the verdict of a longer one.
fn run(program: &str, seed: u64) -> (Vec<String>, Value) {
    let trace = blue(&format!("run --trace --steps 60 --seed {seed}"), program);
    let rules = trace.iter().filter_map(|step| step["rule"].as_str()).map(str::to_owned).collect();
    (rules, blue(&format!("run --steps 1000 --seed {seed}"), program).remove(0))
}

/// Corollaries 1 and 2 of each program. Gives how often each rule, verdict and error was seen.
fn check_corollaries(programs: impl Iterator<Item = (u64, String)>) -> BTreeMap<String, usize> {
    let mut seen = BTreeMap::new();
    for (seed, program) in programs {
        let (typing, (rules, end)) = (infer(&program), run(&program, seed));
        let (has_effect, is_wrong) = (rules.iter().any(|rule| rule.contains(GUARD_EFFECT)), end["verdict"] == "wrong");
        let mut events = vec![typing["verdict"].as_str().unwrap_or_default().to_owned()];
        if typing["verdict"] == "typable" {
            assert!(!has_effect, "BLUE_SEED={seed}: a guard of a typable program has an effect:\n{program}");
            assert!(!is_wrong, "BLUE_SEED={seed}: a typable program goes wrong:\n{program}\n{end}");
            if let (Some("int"), Some(value)) = (typing["type"].as_str(), end["ends"][0]["values"][0].as_str()) {
                assert!(value.parse::<i64>().is_ok(), "BLUE_SEED={seed}: {value} is no `int`:\n{program}");
            }
            events.extend(rules);
        } else {
            events.extend(typing["diagnostics"][0]["code"].as_str().map(str::to_owned));
            events.extend(has_effect.then(|| GUARD_EFFECT.to_owned()));
            events.extend(is_wrong.then(|| "wrong".to_owned()));
        }
        events.into_iter().for_each(|event| *seen.entry(event).or_default() += 1);
    }
    println!("{seen:?}");
    seen
}

#[track_caller]
fn assert_seen(seen: &BTreeMap<String, usize>, events: &[&str]) {
    for event in events {
        assert!(seen.get(*event).is_some_and(|&count| count >= 2), "`{event}` is too rare: {seen:?}");
    }
}

#[test]
fn a_typable_program_never_goes_wrong_and_its_guards_change_nothing() {
    let seen = check_corollaries(seeds(200).map(|seed| (seed, generate::program(seed, 5, false))));
    assert_seen(&seen, &["←", "← self", "←+", "⇐a", "⇐a self", "⇐s self", "⇐s-false", "⇐s-ret", "μ-true", "μ-false"]);
    // The test can fail: programs that were refused do both things.
    assert_seen(&seen, &["wrong", GUARD_EFFECT, "impure-guard", "not-understood", "type-mismatch"]);
}

#[test]
fn so_it_is_for_terms_that_follow_no_types() {
    let mut refusals: BTreeMap<String, usize> = BTreeMap::new();
    let mut accepted = |program: &str| {
        let typing = infer(program);
        let code = typing["diagnostics"][0]["code"].as_str();
        code.map(|code| *refusals.entry(code.to_owned()).or_default() += 1).is_none()
    };
    let seen = check_corollaries(seeds(60).map(|seed| (seed, generate::wild(seed, &mut accepted))));
    assert_seen(&seen, &["←", "← self", "←+", "⇐a", "⇐s self", "⇐s-ret"]);
    assert_seen(&refusals, &["self-escapes", "infinite-type", "extends-self", "existing-method", "impure-guard"]);
    assert!(refusals.get("too-many-choices").unwrap_or(&0) * 100 <= refusals.values().sum::<usize>(), "{refusals:?}");
}

#[test]
fn a_program_that_was_built_by_the_rules_is_typable() {
    for seed in seeds(200) {
        let program = generate::program(seed, 0, false);
        let typing = infer(&program);
        assert!(typing["verdict"] == "typable", "BLUE_SEED={seed}:\n{program}\n{typing}");
    }
}

#[test]
fn a_printed_type_reads_back_as_a_type_of_its_program() {
    let wild = |seed| generate::wild(seed, |program| infer(program)["verdict"] == "typable");
    let programs = seeds(30).flat_map(|seed| [generate::program(seed, 0, true), wild(seed)]);
    let mut checked = 0;
    for (program, typing) in programs.map(|program| (program.clone(), infer(&program))) {
        let Some(ty) = typing["type"].as_str() else { continue };
        // A plain arrow in an annotation would leave the effect open.
        let annotated = format!("({program} : {})", ty.replace(" -> ", " -pure-> "));
        assert!(infer(&annotated)["verdict"] == "typable", "{annotated}");
        checked += usize::from(ty.contains("pro"));
    }
    assert!(checked >= 40, "only {checked} types of objects");
}

#[test]
fn a_printed_type_takes_no_argument_that_its_function_refuses() {
    const ARGUMENTS: [&str; 4] =
        ["<>", r"<c = \s. \x. x>", r"<a = \s. \x. 1, b = \s. \x. s>", r"<a = \s. \x. 1, b = \s. \x. 1, c = \s. \x. 1>"];
    let mut absences = 0;
    for function in seeds(600).map(generate::wild_function) {
        let typing = infer(&function);
        let Some(ty) = typing["type"].as_str() else { continue };
        for argument in ARGUMENTS {
            let [by_type, by_body] = [format!("val f : {ty} ;; f {argument}"), format!("{function} {argument}")];
            let is_refused = infer(&by_body)["verdict"] == "untypable";
            assert!(!is_refused || infer(&by_type)["verdict"] != "typable", "{by_type}\n{by_body}");
        }
        absences += usize::from(ty.contains("?absent"));
    }
    assert!(absences >= 10, "only {absences} types show an absent method");
}

#[test]
fn the_consumer_gets_each_value_once_under_every_seed() {
    let program = include_str!("../../../docs/examples/three-values.pro").replace("(3)", "(9)");
    let mut orders = Vec::new();
    for seed in seeds(50) {
        let end = blue(&format!("run --seed {seed}"), &program).remove(0)["ends"][0].clone();
        let order = end["values"][0].as_str().expect("a value").to_owned();
        let mut digits: Vec<char> = order.chars().collect();
        digits.sort_unstable();
        assert_eq!((String::from_iter(digits).as_str(), &end["waiting"]), ("123456789", &Value::Array(Vec::new())));
        orders.push(order);
    }
    assert!(orders.iter().any(|order| *order != orders[0]), "every seed gives {}", orders[0]);
}
