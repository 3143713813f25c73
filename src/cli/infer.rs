//! `blue infer`

use clap::Args;

use super::console::{Console, Outcome, Stop};
use super::flags::{ColorFlag, Format, FormatFlag, RuleFlags, SystemFlag};
use super::input::Inputs;
use crate::report::{Report, json, text};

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
        self.inputs.for_each(console, |input| {
            let source = &input.source;
            let report = match input.read(options) {
                Ok(reading) => reading.report(source, options.settings),
                Err(diagnostics) => Report::invalid(self.system.system, diagnostics),
            };
            if self.format.format == Format::Json {
                return Outcome {
                    verdict: report.verdict,
                    stdout: json::line(source, json::inferred(source, &report)),
                    stderr: Vec::new(),
                };
            }
            let heading = input
                .is_one_of_many
                .then(|| text::comment(input.language, &format!("{}: {}", source.name, report.verdict.name())) + "\n");
            self.color.outcome(
                source,
                report.verdict,
                heading.unwrap_or_default() + &text::types(&report),
                &report.diagnostics,
            )
        })
    }
}
