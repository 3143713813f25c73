//! `blue print`

use clap::Args;

use super::console::{Console, Stop};
use super::flags::ColorFlag;
use super::input::{Input, Inputs};
use crate::analysis::{Options, read};
use crate::report::Verdict;
use crate::syntax::blue::{Alphabet, print};

/// Print a program as it was understood, without its comments
#[derive(Args)]
#[command(after_help = "Example:\n  blue print --symbols -e 'new u. <u <= \\x. x> | u 1'")]
pub(super) struct Print {
    #[command(flatten)]
    inputs: Inputs,
    /// Use the papers' symbols instead of ASCII
    #[arg(long)]
    symbols: bool,
    #[command(flatten)]
    color: ColorFlag,
}

impl Print {
    pub fn run(&self, console: &mut Console) -> Result<(), Stop> {
        let alphabet = if self.symbols { Alphabet::Papers } else { Alphabet::Ascii };
        let mut options = Options::default();
        options.settings.recursive_types = true;
        self.inputs.for_each(console, |Input { source, failure, .. }| {
            match failure.map_or_else(|| read(&source, options), |failure| Err(vec![failure])) {
                Ok(reading) => self.color.outcome(&source, Verdict::Typable, print(&reading.program, alphabet), &[]),
                Err(diagnostics) => self.color.outcome(&source, Verdict::Invalid, String::new(), &diagnostics),
            }
        })
    }
}
