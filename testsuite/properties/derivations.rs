//! Each typing of the engine has a derivation that the checker accepts, and nothing else has.

use crate::product::{System, run};
use crate::reduction::busy_program;
use crate::runner::{Outcome, for_all, for_all_of};

fn verifies(source: &str, system: System, flags: &[&str]) -> Outcome {
    let arguments = [&["--system", system.name(), "-e", source], flags].concat();
    let (plain, _) = run(&[&["infer"], &arguments[..]].concat())?;
    let (verified, _) = run(&[&["infer", "--verify"], &arguments[..]].concat())?;
    if plain == verified { Ok(()) } else { Err(format!("{arguments:?} exits {plain}, and {verified} with --verify")) }
}

#[test]
fn every_typing_has_a_derivation() {
    for_all(3000, |program| System::ALL.into_iter().try_for_each(|system| verifies(&program.to_string(), system, &[])));
}

#[test]
fn so_has_every_typing_under_other_rules() {
    let variations: [(System, &[&str]); 5] = [
        (System::B, &["--rectypes"]),
        (System::ForallB, &["--rectypes", "--parallel", "asymmetric"]),
        (System::ForallB, &["--groups", "report"]),
        (System::D, &["--parallel", "asymmetric"]),
        (System::M, &["--parallel", "asymmetric"]),
    ];
    for_all(1000, |program| {
        variations.into_iter().try_for_each(|(system, flags)| verifies(&program.to_string(), system, flags))
    });
}

#[test]
fn so_has_every_typing_with_weak_references() {
    for_all_of(
        |seed| busy_program(seed, true),
        2000,
        |program| System::ALL.into_iter().try_for_each(|it| verifies(&program.to_string(), it, &["--weak-references"])),
    );
}
