//! `blue census`

use blue_typesystems::induction::DEFAULT_BUDGET;
use clap::{Args, Subcommand, value_parser};
use indicatif::{ProgressBar, ProgressStyle};

use super::console::{Console, Stop};
use super::flags::{Format, FormatFlag};
use crate::census::machines::Size;
use crate::census::report::{self, Findings};
use crate::census::{Progress, Shard, machines, programs};

const AFTER_HELP: &str = "\
Exit codes: 0 finished, with or without holdouts, 2 invalid usage or a size that cannot finish

Examples:
  blue census machines 3 2
  blue census programs 6";

/// Decide every machine or program of a size, and list those that stay unknown
#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub(super) struct Census {
    #[command(subcommand)]
    subject: Subject,
}

#[derive(Subcommand)]
enum Subject {
    /// Decide the semi-unification problems that are reversible machines with two stacks
    #[command(after_help = "Example:\n  blue census machines 4 2 --shard 1/8 --format json")]
    Machines {
        /// The number of states
        #[arg(value_name = "N", value_parser = value_parser!(u32).range(1..=1000))]
        states: u32,
        /// The number of substitutions, and of the parts of each state
        #[arg(value_name = "K", value_parser = value_parser!(u32).range(1..=1000))]
        arity: u32,
        /// Steps of induction for one machine; with 0 the solver decides alone
        #[arg(long, value_name = "STEPS", default_value_t = DEFAULT_BUDGET)]
        budget: u64,
        #[command(flatten)]
        flags: Flags,
    },
    /// Type the closed Blue processes in the four systems
    #[command(after_help = "Example:\n  blue census programs 6")]
    Programs {
        /// The most nodes in a process
        #[arg(value_parser = value_parser!(u32).range(1..))]
        size: u32,
        #[command(flatten)]
        flags: Flags,
    },
}

#[derive(Args)]
#[command(mut_arg("format", |format| format.help("Text for a person, or one line of JSON")))]
struct Flags {
    /// Do only the I-th of M disjoint parts, counted from 1
    #[arg(long, value_name = "I/M", default_value = "1/1")]
    shard: Shard,
    #[command(flatten)]
    format: FormatFlag,
}

impl Census {
    pub fn run(&self, console: &mut Console) -> Result<(), Stop> {
        match self.subject {
            Subject::Machines { states, arity, budget, ref flags } => {
                let census = machines::Census { size: Size { states, arity }, shard: flags.shard, budget };
                let tally = with_progress_bar(census.plan().map_err(Stop::Usage)?, |progress| census.run(progress));
                flags.show(&report::Machines::new(&census, &tally), console)
            }
            Subject::Programs { size, ref flags } => {
                let census = programs::Census::new(size, flags.shard);
                let tally = with_progress_bar(census.plan().map_err(Stop::Usage)?, |progress| census.run(progress));
                flags.show(&report::Programs::new(&census, &tally), console)
            }
        }
    }
}

impl Flags {
    fn show(&self, findings: &impl Findings, console: &mut Console) -> Result<(), Stop> {
        console.say(&if self.format.format == Format::Json { findings.json() } else { findings.text() })
    }
}

/// The bar is drawn only if standard error is a terminal, and is erased at the end.
fn with_progress_bar<R>(cases: u64, work: impl FnOnce(Progress) -> R) -> R {
    let style = ProgressStyle::with_template("{wide_bar} {human_pos} of {human_len}, {eta} left");
    let bar = ProgressBar::new(cases).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let result = work(&|decided| bar.inc(decided));
    bar.finish_and_clear();
    result
}
