//! Searches for a refutation of a machine by induction. Nothing here is trusted: `evidence::induction` checks the proof.
//!
//! A lemma is about a window `behind [head] runⁿ beyond`. It is guessed from two sizes that are run, and proved by
//! single steps and by lemmas on smaller windows, which are guessed when they are met.

mod guess;
mod prove;
mod runner;

use self::guess::Start;
use self::prove::Prover;
use self::runner::{Budget, Head, OutOfSteps, Runner};
use crate::evidence::induction::{Machine, Proof, Side, Symbol, check};

/// A budget that is ample for machines of the size of SMART, and is spent in a fraction of a second.
pub const DEFAULT_BUDGET: u64 = 10_000_000;

/// The longest run, and the most symbols on either side of it, that a lemma may have.
const LONGEST: usize = 8;

/// How many ways to make a machine's choices are tried, if it has any.
const WAYS_TO_CHOOSE: u64 = 8;

/// A proof that the machine has no solution, if one is found in `budget` steps. The checker has accepted it.
pub fn refute(machine: &Machine, budget: u64) -> Option<Proof> {
    search(machine, &Budget::new(budget)).ok().flatten()
}

fn search(machine: &Machine, budget: &Budget) -> Result<Option<Proof>, OutOfSteps> {
    let mut runners = vec![Runner::new(machine, 0, budget)?];
    if runners[0].has_choices {
        for way in 1..WAYS_TO_CHOOSE {
            runners.push(Runner::new(machine, way, budget)?);
        }
    }
    // The cost grows exponentially with both lengths, so they grow together.
    for total in 2..=LONGEST {
        for period in 1..total {
            for runner in &runners {
                if let Some(proof) = search_shape(machine, runner, period, total - period)? {
                    return Ok(Some(proof));
                }
            }
        }
    }
    Ok(None)
}

/// Tries each conclusion whose run has `period` symbols, under a word of `context` substitutions.
fn search_shape(
    machine: &Machine,
    runner: &Runner,
    period: usize,
    context: usize,
) -> Result<Option<Proof>, OutOfSteps> {
    let mut prover = Prover::new(runner, context);
    for state in 0..runner.states() {
        for run in words(runner.symbols(Side::Part), period) {
            runner.budget.spend(1)?;
            for behind in words(runner.symbols(Side::Image), context) {
                let head = Head { state, facing: Side::Part };
                let start = Start { head, behind, run: run.clone(), beyond: Vec::new() };
                if let Some(lemmas) = prover.conclude(start)? {
                    let proof = Proof { steps: runner.steps_used_by(&lemmas)?, lemmas };
                    if check(machine, &proof).is_ok() {
                        return Ok(Some(proof));
                    }
                }
            }
        }
    }
    Ok(None)
}

/// All words of one length.
fn words(symbols: &[Symbol], length: usize) -> impl Iterator<Item = Vec<Symbol>> {
    (0..symbols.len().saturating_pow(length as u32)).map(move |mut number| {
        let digit = |_| {
            let symbol = symbols[number % symbols.len()];
            number /= symbols.len();
            symbol
        };
        (0..length).map(digit).collect()
    })
}
