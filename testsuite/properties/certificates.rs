//! Each verdict has a certificate that verifies, nothing with a solution is refuted, and a forgery is refused.

use std::fs;

use serde_json::{Value, json};

use crate::annotated::annotated_program;
use crate::induction::random_machine;
use crate::process::Program;
use crate::product::System;
use crate::runner::{Outcome, for_all, for_all_of, seeds};
use crate::semiunify::problem;

/// The exit code and standard error of `blue`.
fn blue(arguments: &[&str], input: &str) -> (u8, String) {
    let mut errors = Vec::new();
    let code = blue::run(["blue"].iter().chain(arguments), &mut input.as_bytes(), &mut Vec::new(), &mut errors);
    (code, String::from_utf8(errors).unwrap())
}

fn verifies(certificate: &Value) -> bool {
    blue(&["verify"], &certificate.to_string()).0 == 0
}

/// The exit code of a command, and its certificate, which must verify. The flag must not change the verdict.
fn certify(command: &[&str], input: &str) -> Result<(u8, Value), String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    let (plain, _) = blue(command, input);
    let (code, errors) = blue(&[command, &["--certificate", file.path().to_str().unwrap()]].concat(), input);
    let certificate = serde_json::from_str(&fs::read_to_string(&file).unwrap()).unwrap_or_default();
    if code == plain && (code == 3 || verifies(&certificate)) {
        return Ok((code, certificate));
    }
    Err(format!("{command:?} exits {plain}, and {code} with this certificate:\n{certificate}\n{errors}"))
}

/// Changes one step of a refutation in three ways, for up to eight steps.
fn refuses_changed_steps(certificate: &Value) -> Outcome {
    let steps = certificate["steps"].as_array().unwrap().len();
    let changes: [fn(&mut Value); 3] = [
        |step| {
            let node = &mut step["fact"].as_object_mut().unwrap().values_mut().next().unwrap()[0];
            *node = json!(node.as_u64().unwrap() + 1);
        },
        |step| step["rule"] = json!(if step["rule"] == "replace" { "same-part" } else { "replace" }),
        |step| step["from"] = json!([step["id"]]),
    ];
    for (index, change) in (0..steps).step_by(steps.div_ceil(8)).flat_map(|index| changes.map(|it| (index, it))) {
        let mut forged = certificate.clone();
        change(&mut forged["steps"][index]);
        if verifies(&forged) {
            return Err(format!("with step {index} changed, this verifies: {forged}"));
        }
    }
    Ok(())
}

fn moved(certificate: &Value, input: &str) -> Value {
    let mut moved = certificate.clone();
    moved["input"] = json!(input);
    moved
}

#[test]
fn every_verdict_on_a_program_has_a_certificate_that_holds_only_under_its_rules() {
    for_all(600, |program| {
        let mut refutations: Vec<Value> = Vec::new();
        for system in System::ALL.map(System::name) {
            let (code, certificate) = certify(&["infer", "--system", system], &program.to_string())?;
            if code == 1 {
                refutations.push(certificate);
                continue;
            }
            refutations.iter_mut().for_each(|refutation| refutation["system"] = json!(system));
            if let Some(forged) = refutations.iter().find(|refutation| code == 0 && verifies(refutation)) {
                return Err(format!("it is typable, and this verifies: {forged}"));
            }
        }
        Ok(())
    });
}

#[test]
fn a_refutation_with_one_step_changed_is_refused() {
    for_all(400, |program| match certify(&["infer"], &program.to_string())? {
        (1, certificate) => refuses_changed_steps(&certificate),
        _ => Ok(()),
    });
}

/// Only weak references refuse this definition. So the search for a certificate runs, and must find nothing in
/// the typable program after it.
fn is_refuted_only_if_untypable(program: &Program) -> Outcome {
    const WEAK: &str = r"def weak = def u = \x. x in (\x. <x <= \y. y + 1>) u | u true ;;";
    for system in ["forall-b", "d", "m"] {
        let is_typable = blue(&["infer", "--system", system], &program.to_string()).0 == 0;
        let command = ["infer", "--system", system, "--weak-references", "--verify"];
        let (_, errors) = blue(&command, &format!("{WEAK} {program}"));
        if is_typable != errors.contains("rests on the rule of `--weak-references`") {
            return Err(format!("in {system}, typable is {is_typable}, and:\n{errors}"));
        }
    }
    Ok(())
}

#[test]
fn the_constraints_of_a_program_have_a_solution_if_it_is_typable() {
    for_all(800, is_refuted_only_if_untypable);
}

#[test]
fn so_have_those_of_an_annotated_program() {
    for_all_of(annotated_program, 600, is_refuted_only_if_untypable);
}

/// Each problem gets the latest certificate of the other verdict too.
fn certify_problems(texts: impl Iterator<Item = (u64, String)>) {
    let mut latest = [Value::Null, Value::Null];
    for (seed, text) in texts {
        let fail = |reason: String| panic!("BLUE_SEED={seed}\n{text}{reason}");
        let (code, certificate) = certify(&["semiunify"], &text).map_err(fail).unwrap();
        if code == 1 && seed % 8 == 0 {
            refuses_changed_steps(&certificate).map_err(fail).unwrap();
        }
        if code < 2 {
            let other = &latest[usize::from(1 - code)];
            assert!(!verifies(&moved(other, &text)), "BLUE_SEED={seed}\n{text}{other}");
            latest[usize::from(code)] = certificate;
        }
    }
}

#[test]
fn every_verdict_on_a_problem_has_a_certificate_that_cannot_be_moved() {
    certify_problems(seeds(2000).map(|seed| (seed, problem(seed).1)));
}

#[test]
fn so_has_every_verdict_on_a_machine() {
    certify_problems(seeds(500).map(|seed| (seed, random_machine(seed).1)));
}
