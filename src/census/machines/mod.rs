//! The census of machines: the problems in which each variable joins two parts or images of the states.

mod count;
mod matchings;

use std::fmt::Write;

use blue_typesystems::engine::watch::Watch;
use blue_typesystems::evidence::induction::Machine;
use blue_typesystems::{induction, semiunify};
use rayon::prelude::*;

use self::matchings::Matchings;
pub(crate) use self::matchings::Size;
use super::{MOST_IN_CENSUS, Progress, Shard, beyond_reach};
use crate::blue::parse::inequalities;

/// The solver's steps before induction is tried. They decide all but one machine in some thousands.
const FIRST_BOUND: u64 = 1000;

/// A piece of work is the matchings that differ in so many last pairs, which is at most 945.
const PAIRS_IN_PIECE: usize = 5;

/// A machine that is very symmetric is compared with each of its renamings. This is the most of them, as a power of 10.
const LOG_MOST_RENAMINGS: f64 = 8.0;

/// What decides a machine.
enum Decision {
    Solved,
    RefutedBySolver,
    RefutedByInduction,
}

/// The verdicts on some machines.
#[derive(Default)]
pub(crate) struct Tally {
    pub solvable: u64,
    pub refuted_by_solver: u64,
    pub refuted_by_induction: u64,
    /// The machines that nothing decides, each as the partners of its ports.
    pub holdouts: Vec<Vec<u32>>,
}

impl Tally {
    pub fn unsolvable(&self) -> u64 {
        self.refuted_by_solver + self.refuted_by_induction
    }

    pub fn total(&self) -> u64 {
        self.solvable + self.unsolvable() + self.holdouts.len() as u64
    }

    fn merge(mut self, other: Tally) -> Tally {
        self.solvable += other.solvable;
        self.refuted_by_solver += other.refuted_by_solver;
        self.refuted_by_induction += other.refuted_by_induction;
        self.holdouts.extend(other.holdouts);
        self
    }
}

/// One shard of the machines of one size.
pub(crate) struct Census {
    pub size: Size,
    pub shard: Shard,
    /// The steps of induction for one machine.
    pub budget: u64,
}

impl Census {
    /// About how many machines it has, or why it would not finish.
    pub fn plan(&self) -> Result<u64, String> {
        let log_machines = count::log_at_least(self.size);
        if log_machines > (MOST_IN_CENSUS as f64).log10() {
            let leading = (10.0 * 10_f64.powf(log_machines.fract())).floor() / 10.0;
            return Err(beyond_reach(format_args!("at least {leading:.1}e{}", log_machines.trunc()), "machines"));
        }
        let log_renamings = count::log_renamings(self.size);
        if log_renamings > LOG_MOST_RENAMINGS {
            return Err(format!(
                "each machine has over 1e{} renamings, and a census can compare at most 1e{LOG_MOST_RENAMINGS}",
                log_renamings.trunc()
            ));
        }
        self.shard.share(count::exactly(self.size).into(), "machines")
    }

    /// Decides each machine. Only the holdouts are kept, and they come in order.
    pub fn run(&self, progress: Progress) -> Tally {
        let starts = Matchings::starts(self.size, (self.size.ports() as usize / 2).saturating_sub(PAIRS_IN_PIECE));
        let pieces = self.shard.select(starts).par_bridge().map(|start| self.piece(start));
        let mut tally = pieces.inspect(|piece| progress(piece.total())).reduce(Tally::default, Tally::merge);
        debug_assert!(self.shard.of > 1 || tally.total() == count::exactly(self.size));
        tally.holdouts.sort_unstable();
        tally
    }

    fn piece(&self, start: Vec<u32>) -> Tally {
        let mut tally = Tally::default();
        for partners in Matchings::completions(self.size, start) {
            match self.decide(&partners) {
                Some(Decision::Solved) => tally.solvable += 1,
                Some(Decision::RefutedBySolver) => tally.refuted_by_solver += 1,
                Some(Decision::RefutedByInduction) => tally.refuted_by_induction += 1,
                None => tally.holdouts.push(partners),
            }
        }
        tally
    }

    /// Tries the deciders, the cheapest first.
    fn decide(&self, partners: &[u32]) -> Option<Decision> {
        let problem = inequalities::read(&self.problem(partners)).ok()?;
        let solve = |bound| match semiunify(&problem.program, &problem.constraints, bound, Watch::default()).0 {
            Ok(_) => Some(Decision::Solved),
            Err(failure) => failure.is_refutation().then_some(Decision::RefutedBySolver),
        };
        let induct = || induction::refute(&Machine::from_matching(self.size.arity, partners), self.budget);
        solve(Some(FIRST_BOUND)).or_else(|| induct().map(|_| Decision::RefutedByInduction)).or_else(|| solve(None))
    }

    /// A machine as `blue semiunify` reads it. A variable is named after the lesser of its two ports.
    pub fn problem(&self, partners: &[u32]) -> String {
        let variables: Vec<u32> = (0..).zip(partners).map(|(port, &partner)| partner.min(port)).collect();
        let (mut text, mut term) = (String::new(), String::new());
        for ports in variables.chunks(2 * self.size.arity as usize) {
            let (parts, images) = ports.split_at(self.size.arity as usize);
            term.clear();
            for part in parts {
                _ = write!(term, "{}'v{part}", if term.is_empty() { "" } else { ", " });
            }
            for (substitution, image) in (1..).zip(images) {
                _ = writeln!(text, "f({term}) <={substitution} 'v{image}");
            }
        }
        text
    }
}
