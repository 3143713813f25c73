//! Runs a property on many random programs, and shrinks the first one on which it fails.
//!
//! `BLUE_CASES` sets the number of programs and `BLUE_SEED` the seed of the first. Each next
//! program has the next seed.

use crate::generate;
use crate::process::{Process, Program};
use std::panic::{RefUnwindSafe, catch_unwind};

/// The error says how the property fails.
pub type Outcome = Result<(), String>;

/// The seeds of this run: `count` of them, unless the environment says more or fewer.
pub fn seeds(count: u64) -> impl Iterator<Item = u64> {
    let first = setting("BLUE_SEED").unwrap_or(0);
    let offsets = 0..setting("BLUE_CASES").unwrap_or(count);
    offsets.map(move |offset| first.wrapping_add(offset))
}

fn setting(name: &str) -> Option<u64> {
    let parsed = std::env::var(name).ok()?.parse();
    Some(parsed.unwrap_or_else(|error| panic!("{name}: {error}")))
}

/// Asserts `property` of `count` random programs.
pub fn for_all(count: u64, property: impl Fn(&Program) -> Outcome + RefUnwindSafe) {
    for_all_of(generate::program, count, property);
}

/// As [`for_all`], with the programs of another generator.
pub fn for_all_of(
    generate: impl Fn(u64) -> Program,
    count: u64,
    property: impl Fn(&Program) -> Outcome + RefUnwindSafe,
) {
    let failure = |program: &Program| match catch_unwind(|| property(program)) {
        Ok(outcome) => outcome.err(),
        Err(_) => Some("a panic, whose message is above".to_owned()),
    };
    for seed in seeds(count) {
        let mut program = generate(seed);
        let Some(mut reason) = failure(&program) else {
            continue;
        };
        while let Some(smaller) =
            reductions(&program).into_iter().find_map(|it| failure(&it).map(|reason| (it, reason)))
        {
            (program, reason) = smaller;
        }
        panic!("BLUE_SEED={seed} BLUE_CASES=1 fails. Shrunk:\n{program}\n{reason}");
    }
}

/// The programs that are one step smaller. A name that loses its binder becomes free.
fn reductions(program: &Program) -> Vec<Program> {
    let mut smaller = Vec::new();
    for (g, group) in program.groups.iter().enumerate() {
        for index in 0..group.len() {
            let mut copy = program.clone();
            copy.groups[g].remove(index);
            copy.groups.retain(|group| !group.is_empty());
            smaller.push(copy);
        }
    }
    let mut choices = Vec::new();
    program.rewrite(|process| choices.push(replacements(process)));
    for (target, replacements) in choices.into_iter().enumerate().rev() {
        for replacement in replacements {
            let mut positions = 0..;
            smaller.push(program.rewrite(|process| {
                if positions.next() == Some(target) {
                    *process = replacement.clone();
                }
            }));
        }
    }
    smaller
}

fn replacements(process: &mut Process) -> Vec<Process> {
    let mut smaller: Vec<_> = process.parts_mut().iter().map(|it| (*it).clone()).collect();
    if !smaller.is_empty() {
        smaller.push(Process::Constant("0"));
        smaller.push(Process::Name(generate::FREE_NAMES[0].into()));
    }
    if let Process::Declare(bindings) | Process::Def(bindings, _) = process
        && bindings.len() > 1
    {
        for index in 0..bindings.len() {
            let mut copy = process.clone();
            if let Process::Declare(bindings) | Process::Def(bindings, _) = &mut copy {
                bindings.remove(index);
            }
            smaller.push(copy);
        }
    }
    smaller
}
