//! The census of programs: the closed processes of the core calculus, in the four systems.

mod processes;

use blue_typesystems::{Settings, System};
use rayon::prelude::*;

use self::processes::Processes;
use super::{Progress, Shard, beyond_reach};
use crate::blue::Reading;
use crate::blue::parse;
use crate::blue::print::print_line;
use crate::calculus::parser::Rules;
use crate::report::Verdict;
use crate::text::SyntaxError;

/// A piece of work is so many programs in a row.
const PIECE: u64 = 64;

/// The verdicts of one system.
#[derive(Clone, Copy, Default, serde::Serialize)]
pub(crate) struct Counts {
    pub typable: u64,
    pub untypable: u64,
    pub unknown: u64,
}

/// The verdicts on some programs. A program is known by its number, and a smaller one has a lesser number.
#[derive(Default)]
pub(crate) struct Tally {
    pub total: u64,
    /// In the order of [`System::ALL`].
    pub systems: [Counts; 4],
    /// For each system but the last, the first program that it refutes and the next one types.
    pub separating: [Option<u64>; 3],
    /// The programs that some system leaves unknown.
    pub holdouts: Vec<u64>,
}

impl Tally {
    fn of_program(number: u64, verdicts: [Verdict; 4]) -> Tally {
        let systems = verdicts.map(|verdict| match verdict {
            Verdict::Typable => Counts { typable: 1, ..Counts::default() },
            Verdict::Untypable => Counts { untypable: 1, ..Counts::default() },
            _ => Counts { unknown: 1, ..Counts::default() },
        });
        let separates = |weaker: usize| verdicts[weaker..=weaker + 1] == [Verdict::Untypable, Verdict::Typable];
        let is_holdout = systems.iter().any(|counts| counts.unknown > 0);
        Tally {
            total: 1,
            systems,
            separating: [0, 1, 2].map(|weaker| separates(weaker).then_some(number)),
            holdouts: if is_holdout { vec![number] } else { Vec::new() },
        }
    }

    fn merge(mut self, other: Tally) -> Tally {
        self.total += other.total;
        for (counts, more) in self.systems.iter_mut().zip(other.systems) {
            counts.typable += more.typable;
            counts.untypable += more.untypable;
            counts.unknown += more.unknown;
        }
        for (first, another) in self.separating.iter_mut().zip(other.separating) {
            *first = first.iter().copied().chain(another).min();
        }
        self.holdouts.extend(other.holdouts);
        self
    }
}

/// One shard of the programs up to a size.
pub(crate) struct Census {
    pub size: u32,
    pub shard: Shard,
    processes: Processes,
}

impl Census {
    pub fn new(size: u32, shard: Shard) -> Census {
        Census { size, shard, processes: Processes::up_to(size) }
    }

    /// About how many programs it has, or why it would not finish.
    pub fn plan(&self) -> Result<u64, String> {
        match self.processes.total() {
            u128::MAX => Err(beyond_reach("over 1e38", "programs")),
            total => self.shard.share(total, "programs"),
        }
    }

    /// Types each program in each system. The holdouts come in order.
    pub fn run(&self, progress: Progress) -> Tally {
        let total = self.processes.total() as u64;
        let pieces = self.shard.select((0..total).step_by(PIECE as usize)).par_bridge().map(|first| {
            let programs = (first..total.min(first + PIECE)).map(|it| Tally::of_program(it, self.verdicts(it)));
            programs.fold(Tally::default(), Tally::merge)
        });
        let mut tally = pieces.inspect(|piece| progress(piece.total)).reduce(Tally::default, Tally::merge);
        tally.holdouts.sort_unstable();
        tally
    }

    fn verdicts(&self, number: u64) -> [Verdict; 4] {
        let Some(reading) = read(&self.processes.nth(number).1) else { return [Verdict::Invalid; 4] };
        System::ALL.map(|system| reading.verdict(&reading.infer(Settings::of(system))))
    }

    /// The size of a program, and its text as `blue print` writes it.
    pub fn program(&self, number: u64) -> (u32, String) {
        let (size, text) = self.processes.nth(number);
        let printed = read(&text).and_then(|it| Some(print_line(&it.program, it.program.process?)));
        (size, printed.unwrap_or(text))
    }
}

fn read(text: &str) -> Option<Reading> {
    let (program, errors) = parse::read(text, Rules::default()).ok()?;
    errors.iter().all(SyntaxError::is_warning).then(|| Reading::of_program(program))
}
