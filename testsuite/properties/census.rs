//! `blue census` against counts that are found in another way, and its shards against the whole.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::product::run;

fn census(arguments: &str) -> Value {
    let arguments: Vec<&str> = ["census"].into_iter().chain(arguments.split(' ')).chain(["--format", "json"]).collect();
    let (code, output) = run(&arguments).unwrap();
    assert_eq!(code, 0);
    serde_json::from_str(&output).unwrap()
}

fn permutations(count: usize) -> Vec<Vec<usize>> {
    let insert =
        |shorter: Vec<usize>| (0..count).map(move |at| [&shorter[..at], &[count - 1], &shorter[at..]].concat());
    if count == 0 { vec![Vec::new()] } else { permutations(count - 1).into_iter().flat_map(insert).collect() }
}

/// Each perfect matching of these ports, as its pairs.
fn matchings(ports: &[usize]) -> Vec<Vec<[usize; 2]>> {
    let [first, rest @ ..] = ports else { return vec![Vec::new()] };
    let with_partner = |at: usize| {
        let others = matchings(&[&rest[..at], &rest[at + 1..]].concat());
        others.into_iter().map(move |pairs| [&[[*first, rest[at]]], &pairs[..]].concat())
    };
    (0..rest.len()).flat_map(with_partner).collect()
}

/// The number of classes, by applying every renaming to one matching of each.
fn classes(states: usize, arity: usize) -> usize {
    let (mut seen, mut classes) = (BTreeSet::new(), 0);
    for pairs in matchings(&Vec::from_iter(0..2 * states * arity)) {
        if seen.contains(&pairs) {
            continue;
        }
        classes += 1;
        for state in permutations(states) {
            for part in permutations(arity) {
                for image in permutations(arity) {
                    let rename = |port: usize| {
                        let side = port / arity % 2;
                        (2 * state[port / arity / 2] + side) * arity + [&part, &image][side][port % arity]
                    };
                    let renamed = pairs.iter().map(|pair| pair.map(rename)).map(|[a, b]| [a.min(b), a.max(b)]);
                    seen.insert(Vec::from_iter(BTreeSet::from_iter(renamed)));
                }
            }
        }
    }
    classes
}

#[test]
fn each_machine_is_listed_once() {
    for (states, arity) in [(1, 1), (2, 1), (5, 1), (1, 2), (2, 2), (3, 2), (1, 3), (2, 3), (1, 4)] {
        assert_eq!(census(&format!("machines {states} {arity}"))["machines"], classes(states, arity));
    }
}

#[test]
fn the_shards_add_up_to_the_whole() {
    let fields = [
        ("machines 3 2", &["/machines", "/solvable", "/unsolvable", "/refuted_by/solver"]),
        ("machines 2 4", &["/machines", "/solvable", "/unsolvable", "/refuted_by/solver"]),
        ("programs 6", &["/programs", "/systems/0/typable", "/systems/2/untypable", "/systems/3/typable"]),
    ];
    for (arguments, pointers) in fields {
        let whole = census(arguments);
        for count in [2, 7] {
            let shards: Vec<Value> =
                (1..=count).map(|it| census(&format!("{arguments} --shard {it}/{count}"))).collect();
            for pointer in pointers {
                let number = |findings: &Value| findings.pointer(pointer).unwrap().as_u64().unwrap();
                assert_eq!(shards.iter().map(number).sum::<u64>(), number(&whole), "{arguments} {pointer}");
                assert!(shards.iter().all(|shard| number(shard) < number(&whole)), "{arguments} {pointer}");
            }
        }
    }
}

#[test]
fn a_holdout_is_a_problem_that_the_solver_leaves_unknown() {
    let findings = census("machines 4 2 --budget 0");
    let holdouts = findings["holdouts"].as_array().unwrap();
    assert_eq!((holdouts.len(), &findings["unknown"], &findings["unsolvable"]), (5, &5.into(), &21312.into()));
    for holdout in holdouts {
        assert_eq!(run(&["semiunify", "--bound", "100", "-e", holdout.as_str().unwrap()]).unwrap().0, 3);
    }
}

/// The processes of exactly this size, in the scope of these names. Those that `new` binds start with `u`.
fn processes(size: usize, scope: &[String]) -> Vec<String> {
    if size == 1 {
        return scope.to_vec();
    }
    let [x, u, f] = ['x', 'u', 'f'].map(|letter| format!("{letter}{}", scope.len()));
    let with = |name: &str| [scope, &[name.to_owned()]].concat();
    let mut all = Vec::new();
    all.extend(processes(size - 1, &with(&x)).iter().map(|it| format!("(\\{x}. {it})")));
    all.extend(processes(size - 1, &with(&u)).iter().map(|it| format!("(new {u}. {it})")));
    for name in scope.iter().filter(|name| name.starts_with('u')) {
        all.extend(processes(size - 1, scope).iter().map(|it| format!("<{name} = {it}>")));
    }
    for (before, between, scope) in [("", "", scope), ("", "|", scope), (&format!("def {f} ="), "in", &with(&f))] {
        for left in 1..size - 1 {
            for first in processes(left, scope) {
                let seconds = processes(size - 1 - left, scope);
                all.extend(seconds.iter().map(|second| format!("({before} {first} {between} {second})")));
            }
        }
    }
    all
}

#[test]
fn the_verdicts_on_programs_are_those_of_infer() {
    let programs: Vec<String> = (1..=5).flat_map(|size| processes(size, &[])).collect();
    let findings = census("programs 5");
    assert_eq!(findings["programs"], programs.len());
    let code =
        |system: &Value, text: &str| run(&["infer", "--system", system.as_str().unwrap(), "-e", text]).unwrap().0;
    for row in findings["systems"].as_array().unwrap() {
        let codes: Vec<u8> = programs.iter().map(|program| code(&row["system"], program)).collect();
        for (verdict, code) in [("typable", 0), ("untypable", 1), ("unknown", 3)] {
            assert_eq!(row[verdict], codes.iter().filter(|&&other| other == code).count(), "{row}");
        }
    }
    for row in census("programs 6")["separations"].as_array().unwrap() {
        let separates = |text: &str| code(&row["untypable_in"], text) == 1 && code(&row["typable_in"], text) == 0;
        let mut smaller = (1..row["size"].as_u64().unwrap() as usize).flat_map(|size| processes(size, &[]));
        assert!(separates(row["program"].as_str().unwrap()) && !smaller.any(|text| separates(&text)), "{row}");
    }
}
