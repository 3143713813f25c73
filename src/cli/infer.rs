//! `blue infer`

use clap::Args;

use super::console::{Console, Outcome, Stop};
use super::flags::{ColorFlag, Format, FormatFlag, RuleFlags, SystemFlag};
use super::input::{Input, Inputs};
use crate::analysis::analyse;
use crate::report::{Report, json, printable, text};

/// Infer the principal types of programs
#[derive(Args)]
#[command(after_help = "Example:\n  blue infer --system m -e 'rec f. \\x. f f'")]
pub(super) struct Infer {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    system: SystemFlag,
    #[command(flatten)]
    rules: RuleFlags,
    #[command(flatten)]
    format: FormatFlag,
    #[command(flatten)]
    color: ColorFlag,
}

impl Infer {
    pub fn run(&self, console: &mut Console) -> Result<(), Stop> {
        let options = self.rules.options(self.system.system)?;
        self.inputs.for_each(console, |Input { source, failure, is_one_of_many }| {
            let report = match failure {
                Some(failure) => Report::invalid(self.system.system, vec![failure]),
                None => analyse(&source, options),
            };
            if self.format.format == Format::Json {
                return Outcome {
                    verdict: report.verdict,
                    stdout: json::line(&source, json::inferred(&source, &report)),
                    stderr: Vec::new(),
                };
            }
            let heading = if is_one_of_many {
                format!("# {}: {}\n", printable(&source.name), report.verdict.name())
            } else {
                String::new()
            };
            self.color.outcome(&source, report.verdict, heading + &text::types(&report), &report.diagnostics)
        })
    }
}
