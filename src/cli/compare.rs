//! `blue compare`

use blue_typesystems::System;
use clap::{Args, value_parser};

use super::console::{Console, Outcome, Stop};
use super::flags::{ColorFlag, Format, FormatFlag, IncludeFlag, RuleFlags};
use super::input::{Input, Inputs};
use super::languages::COMPARE;
use super::watching::Progress;
use crate::analysis::Options;
use crate::inference::ALL;
use crate::report::approximations::{self, Approximations};
use crate::report::comparison::{self, Comparison};
use crate::report::{Diagnostic, Report, Verdict, printable};

/// The width of a table that goes to no terminal.
const USUAL_WIDTH: usize = 100;

/// Show the types of programs in all four systems, side by side
#[derive(Args)]
#[command(after_help = "Examples:\n  blue compare -e 'def id x = x ;; id id'\n  \
    blue compare --iterations 5 -e 'rec f. \\x. f f'")]
#[command(mut_arg("lang", |flag| COMPARE.describe(flag)))]
pub(super) struct Compare {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    includes: IncludeFlag,
    /// In place of the table, show up to N of Mycroft's approximations of each recursive name
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    #[arg(conflicts_with_all = ["rectypes", "groups", "weak_references"])]
    iterations: Option<u64>,
    /// The width that the table must fit [default: the terminal's, else 100]
    #[arg(long, value_name = "COLUMNS")]
    width: Option<usize>,
    #[command(flatten)]
    rules: RuleFlags,
    #[command(flatten)]
    format: FormatFlag,
    #[command(flatten)]
    color: ColorFlag,
}

pub(super) fn output_width() -> usize {
    terminal_size::terminal_size_of(std::io::stdout()).map_or(USUAL_WIDTH, |(width, _)| width.0.into())
}

impl Compare {
    pub fn run(&self, console: &mut Console) -> Result<(), Stop> {
        // Only forall-b takes every rule flag.
        let options = self.rules.options(if self.iterations.is_some() { System::M } else { System::ForallB })?;
        self.inputs.for_each(COMPARE, console, |input| match self.iterations {
            // The size limit ends an iteration long before round 2³².
            Some(most) => self.iterate(&input, options, most.try_into().unwrap_or(u32::MAX)),
            None => self.tabulate(&input, options),
        })
    }

    fn tabulate(&self, input: &Input, options: Options) -> Outcome {
        let (source, settings) = (&input.source, options.settings);
        let compared = input.program(options, &self.includes).and_then(|program| {
            let infer = |settings| Progress::new(true).during(|watch| program.answer(source, settings, ALL, watch));
            Ok((Comparison::new(input.language, settings, infer)?, program.warnings(source, settings.system)))
        });
        let is_read = compared.is_ok();
        let (comparison, diagnostics) = compared.unwrap_or_else(|errors| (Comparison::invalid(), errors));
        let place = |offset| {
            let position = source.position(offset);
            format!("{}:{}", position.line, position.column)
        };
        let stdout = match self.format.format {
            Format::Json => comparison::json(source, &comparison, &diagnostics),
            Format::Text if !is_read => String::new(),
            Format::Text => comparison::table(&comparison, self.width.unwrap_or_else(output_width), place),
        };
        self.outcome(input, comparison.verdict(), stdout, &diagnostics)
    }

    fn iterate(&self, input: &Input, options: Options, most: u32) -> Outcome {
        let (source, settings) = (&input.source, options.settings);
        let approximations = input.program(options, &self.includes).and_then(|program| {
            let solved = Progress::new(true).during(|watch| program.answer(source, settings, ALL, watch))?;
            Approximations::new(source, &*program, settings, solved, most)
        });
        let is_read = approximations.is_ok();
        let approximations = approximations.unwrap_or_else(|diagnostics| {
            let [iteration, solver] = [Vec::new(), diagnostics].map(|it| Report::invalid(settings.system, it));
            Approximations { sequences: Vec::new(), iteration, solver }
        });
        let stdout = match self.format.format {
            Format::Json => approximations::json(source, &approximations),
            Format::Text if !is_read => String::new(),
            Format::Text => approximations::text(source, &approximations),
        };
        self.outcome(input, approximations.solver.verdict, stdout, &approximations.solver.diagnostics)
    }

    fn outcome(&self, input: &Input, verdict: Verdict, stdout: String, diagnostics: &[Diagnostic]) -> Outcome {
        if self.format.format == Format::Json {
            return Outcome { verdict, stdout, stderr: Vec::new() };
        }
        let name = printable(&input.source.name);
        let stdout = if input.is_one_of_many { format!("{name}: {}\n{stdout}\n", verdict.name()) } else { stdout };
        self.color.outcome(&input.source, verdict, stdout, diagnostics)
    }
}
