//! Running programs. Each calculus has a [`Machine`]; a [`Schedule`] follows one of its runs, and
//! [`explore`] all of them.

pub(crate) mod driver;
mod explore;
pub(crate) mod key;
pub(crate) mod limits;
pub(crate) mod list;
pub(crate) mod outcome;

use blue_typesystems::text::Span;

pub(crate) use self::explore::{Exploration, explore, explore_in_strides};
pub(crate) use self::limits::STATE_LIMIT;
use self::limits::{Gauge, most_work};

/// The name of a reduction rule.
pub(crate) type Rule = &'static str;

/// A state of a running program.
///
/// Its *redexes* are the places where a step can happen, numbered from 0. A *local* one has a
/// single outcome, which no other step can change or prevent. The local ones come first, and of
/// those number 0 has waited longest.
pub(crate) trait Machine: Clone {
    /// How many redexes there are: none once the run has ended or met an error.
    fn redexes(&self) -> usize;
    /// How many of them are local.
    fn local_redexes(&self) -> usize;
    /// In how many ways a redex can reduce: at least one.
    fn ways(&self, redex: usize) -> usize;
    /// Reduces a redex in one of its ways.
    fn step(&mut self, redex: usize, way: usize) -> Rule;
    /// The state as a program that reads back, unless that is too large to write.
    fn show(&self) -> Option<String>;
    /// Equal keys mean equal states, up to the order of threads and the names of references.
    /// A state may be too large to have one.
    fn key(&self) -> Option<Vec<u64>>;
    /// About how many bytes a clone takes.
    fn size(&self) -> usize;
    /// About how many terms it has taken apart and things it has made. Its time and size grow only with this.
    fn work(&self) -> u64;
    /// What has been reached so far.
    fn ending(&self) -> Ending;
}

/// A state as a user sees it. Each text is one line.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ending {
    pub error: Option<RuntimeError>,
    pub values: Vec<String>,
    pub waiting: Vec<String>,
    /// The definitions that the other lines mention.
    pub definitions: Vec<String>,
    /// How many values and waiting processes are not listed.
    pub omitted: usize,
}

/// Why a run cannot go on.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct RuntimeError {
    /// Whether the program only left the part of its language that runs, and did not go wrong.
    pub is_unsupported: bool,
    pub message: String,
    /// The process at fault.
    pub process: String,
    pub span: Span,
}

/// How a run stops. Of several, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Ended,
    /// Some run comes back to an earlier state.
    Endless,
    Limit,
    /// The state has passed [`STATE_LIMIT`], and is not shown.
    TooLarge,
    Wrong,
    Invalid,
}

impl Ending {
    pub fn status(&self) -> Status {
        match &self.error {
            None => Status::Ended,
            Some(error) if error.is_unsupported => Status::Invalid,
            Some(_) => Status::Wrong,
        }
    }
}

/// Picks each step at random. Every redex has the same chance, so none is put off for ever.
pub(crate) struct Schedule {
    random: u64,
    gauge: Gauge,
    pub limit: u64,
    pub steps: u64,
}

impl Schedule {
    pub fn new(seed: u64, limit: u64) -> Schedule {
        Schedule { random: seed, gauge: Gauge::since(0), limit, steps: 0 }
    }

    /// Runs until the machine stops or meets a limit. `watch` sees the first state, and each
    /// later one with the rule that gave it.
    pub fn run<M: Machine, E>(
        &mut self,
        machine: &mut M,
        mut watch: impl FnMut(u64, Option<Rule>, &M) -> Result<(), E>,
    ) -> Result<(Status, Ending), E> {
        let mut rule = None;
        loop {
            if self.gauge.is_exceeded(machine) {
                return Ok((Status::TooLarge, Ending::default()));
            }
            watch(self.steps, rule, machine)?;
            if machine.redexes() == 0 || self.steps >= self.limit || machine.work() > most_work(self.limit) {
                break;
            }
            let redex = self.below(machine.redexes());
            rule = Some(machine.step(redex, self.below(machine.ways(redex))));
            self.steps += 1;
        }
        let ending = machine.ending();
        Ok((if machine.redexes() > 0 { Status::Limit } else { ending.status() }, ending))
    }

    /// SplitMix64, written out so that a seed means one schedule on every platform and version.
    fn below(&mut self, bound: usize) -> usize {
        self.random = self.random.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.random ^ (self.random >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((u128::from(mixed ^ (mixed >> 31)) * bound as u128) >> 64) as usize
    }
}
