//! Searches for a refutation of the plain constraints. Nothing here is trusted: `evidence::refutation` checks it.
//!
//! The search solves the constraints again, and logs the reason for each fact. It is far slower than the engine,
//! and runs only when a certificate is asked for, or when the engine has given up.

mod cycles;
mod graph;
mod log;
mod machines;

use self::graph::{Graph, Stop};
pub use self::machines::{Induction, Legend, Selector};
use crate::evidence::refutation::{Constraints, Refutation};

/// The facts that a search may derive: first before it tries an induction, and then at most.
const FIRST_FACTS: usize = 1 << 17;
const MOST_FACTS: usize = 1 << 23;
/// What each constraint adds to the first number.
const FACTS_PER_CONSTRAINT: usize = 16;

/// Why there is no refutation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoRefutation {
    /// The constraints have a solution.
    Solvable,
    /// The search reached its limit.
    Limit,
}

/// A refutation that ends in a clash, an escape, a cycle or an induction.
pub fn refute(constraints: &Constraints) -> Result<Refutation, NoRefutation> {
    match by_chain(constraints, first_budget(constraints)) {
        Err(NoRefutation::Limit) => match by_induction(constraints) {
            Some(induction) => Ok(induction.refutation),
            None => by_chain(constraints, MOST_FACTS),
        },
        outcome => outcome,
    }
}

/// A refutation by induction, if a machine in the constraints has one that is found within a fixed budget.
/// The checker has accepted it.
pub fn by_induction(constraints: &Constraints) -> Option<Induction> {
    machines::refute(&mut Graph::new(constraints, first_budget(constraints)))
}

fn first_budget(constraints: &Constraints) -> usize {
    MOST_FACTS.min(FIRST_FACTS + FACTS_PER_CONSTRAINT * constraints.facts.len())
}

fn by_chain(constraints: &Constraints, budget: usize) -> Result<Refutation, NoRefutation> {
    let mut graph = Graph::new(constraints, budget);
    let contradiction = match saturate(&mut graph) {
        Ok(()) => return Err(NoRefutation::Solvable),
        Err(Stop::Refuted(contradiction)) => contradiction,
        Err(Stop::Limit) => cycles::find(&mut graph).ok_or(NoRefutation::Limit)?,
    };
    Ok(graph.log.refutation(contradiction))
}

/// Expands the oldest variable first, and looks for a cycle whenever the log has doubled.
fn saturate(graph: &mut Graph) -> Result<(), Stop> {
    let mut next_check = 0;
    graph.settle()?;
    loop {
        let waiting = graph.waiting.pop_front();
        if waiting.is_none() || graph.log.len() >= next_check {
            cycles::find(graph).map_or(Ok(()), |cycle| Err(Stop::Refuted(cycle)))?;
            next_check = 2 * graph.log.len();
        }
        let Some(pair) = waiting else { return Ok(()) };
        graph.map_part(pair, true)?;
    }
}
