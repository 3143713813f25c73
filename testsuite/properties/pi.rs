//! The typed π-calculus: subtyping against the paper's rules, soundness, the search and the printer.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::Value;

use crate::objects::{blue, json, often};
use crate::pi_terms::{ITEMS, Type, program};
use crate::product::run;
use crate::runner::seeds;

/// What each end state of a run leaves on the free channel.
fn observations(report: &Value) -> BTreeSet<Vec<String>> {
    let sorted = |end: &Value| {
        // What follows an output may mention private names, whose spelling varies.
        let output = |line: &Value| line.as_str().unwrap().split('.').next().unwrap().to_owned();
        let mut values: Vec<String> = end["values"].as_array().unwrap().iter().map(output).collect();
        values.sort();
        values
    };
    report["ends"].as_array().unwrap().iter().map(sorted).collect()
}

#[test]
fn subtyping_follows_the_rules_of_the_paper() {
    let (mut strict, mut refused) = (Vec::new(), Vec::new());
    for seed in seeds(1500) {
        let rng = &mut Rng::with_seed(seed);
        let ty = Type::random(rng, 3);
        let [sub, sup] = [ty.nearby(rng), ty.nearby(rng)];
        let (code, answer) = run(&["subtype", "--lang", "pi", &format!("{ITEMS} ;; {sub}"), &sup.to_string()]).unwrap();
        assert_eq!(code == 0, sub.is_below(&sup, &[]), "{sub} <: {sup} gives {answer}");
        strict.push(code == 0 && !sup.is_below(&sub, &[]));
        refused.push(code == 1);
    }
    often(&strict, 20);
    often(&refused, 5);
}

/// Corollary 8.7, on every schedule.
#[test]
fn a_well_typed_process_never_goes_wrong() {
    let (mut lucky, mut wrong) = (Vec::new(), Vec::new());
    for seed in seeds(600) {
        let slips = seed % 2 == 0;
        let program = program(seed, slips);
        let is_typable = blue("infer", "pi", &program).0 == 0;
        let goes_wrong = blue("run --all --steps 1000", "pi", &program).0 == 1;
        assert!(is_typable || slips, "seed {seed} is not well typed:\n{program}");
        assert!(!(is_typable && goes_wrong), "seed {seed} goes wrong:\n{program}");
        lucky.push(is_typable && slips);
        wrong.push(goes_wrong);
    }
    often(&lucky, 20);
    often(&wrong, 20);
}

/// Theorem 8.6
#[test]
fn a_well_typed_process_stays_well_typed() {
    let (mut rules, mut lengths) = (BTreeSet::new(), Vec::new());
    for seed in seeds(120) {
        let program = program(seed, seed % 4 == 0);
        if blue("infer", "pi", &program).0 != 0 {
            continue;
        }
        let trace = json(&format!("run --trace --steps 20 --seed {seed}"), "pi", &program);
        for step in trace.iter().filter(|step| step["process"].is_string()) {
            let state = step["process"].as_str().unwrap();
            assert_eq!(blue("infer", "pi", state).0, 0, "seed {seed}:\n{program}\nreaches\n{state}");
            rules.extend(step["rule"].as_str().map(str::to_owned));
        }
        lengths.push(trace.len() > 6);
    }
    assert_eq!(Vec::from_iter(rules), ["case", "comm", "if", "let", "replicate"]);
    often(&lengths, 4);
}

/// A schedule ends in a state that the search lists, and so does a run from any state that it prints.
#[test]
fn the_search_finds_what_each_schedule_leaves() {
    let mut races = Vec::new();
    for seed in seeds(200) {
        let program = program(seed, false);
        let all = json("run --all --steps 3000", "pi", &program).remove(0);
        if all["verdict"] != "ended" {
            continue;
        }
        let trace = json(&format!("run --trace --seed {seed}"), "pi", &program);
        let halfway = trace[(trace.len() - 1) / 2]["process"].as_str().unwrap();
        for ran in [trace.last().unwrap(), &json("run", "pi", halfway)[0]] {
            assert!(observations(ran).is_subset(&observations(&all)), "seed {seed}: {ran} is not among {all}");
        }
        races.push(observations(&all).len() > 1);
    }
    often(&races, 20);
}

#[test]
fn a_printed_process_reads_back() {
    for seed in seeds(200) {
        let program = program(seed, seed % 2 == 0);
        let (_, printed) = blue("print", "pi", &program);
        assert_eq!(blue("print", "pi", &blue("print --symbols", "pi", &printed).1).1, printed, "seed {seed}");
        assert_eq!(blue("infer", "pi", &printed).0, blue("infer", "pi", &program).0, "seed {seed}:\n{printed}");
        let [before, after] = [&program, &printed].map(|text| blue("run --steps 50", "pi", text));
        assert_eq!(before, after, "seed {seed}:\n{program}\nis printed as\n{printed}");
    }
}
