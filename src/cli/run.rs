//! `blue run`

use std::io;

use blue_typesystems::System;
use blue_typesystems::engine::watch::Watch;
use clap::Args;

use super::console::{Console, Outcome, Stop};
use super::flags::{ColorFlag, Format, FormatFlag, RuleFlags, SystemFlag};
use super::input::{Input, Inputs};
use super::languages::RUN;
use crate::analysis::Options;
use crate::blue::Reading;
use crate::blue::run::{Code, State};
use crate::machine::driver::Driver;
use crate::machine::outcome::{self as report, RunReport};
use crate::machine::{Rule, Schedule, Status};
use crate::ocaml;
use crate::report::{Diagnostic, Report, Verdict, text};
use crate::text::Language;
use crate::text::source::Source;

const AFTER_HELP: &str = "Exit codes: 0 ended, 1 went wrong, 2 invalid input or usage, 3 still running\n\n\
    Example:\n  blue run --all -e '<u <= 1> | <u <= 2> | u + 10'";

/// Run programs
#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub(super) struct Run {
    #[command(flatten)]
    inputs: Inputs,
    /// Pick the schedule
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Stop after this many steps [default: 10000000; 1000000 with --all; 1000 with --trace]
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// Show each process, and the rule that gave it
    #[arg(long)]
    trace: bool,
    /// Follow every schedule, and list the end states
    #[arg(long, conflicts_with_all = ["seed", "trace"])]
    all: bool,
    #[command(flatten)]
    system: SystemFlag,
    #[command(flatten)]
    rules: RuleFlags,
    #[command(flatten)]
    format: FormatFlag,
    #[command(flatten)]
    color: ColorFlag,
}

impl Run {
    pub fn run(&self, console: &mut Console) -> Result<(), Stop> {
        let options = Options { lenient: true, ..self.rules.options(self.system.system)? };
        self.inputs.for_each_in_turn(Some(RUN), console, |input, console| self.run_input(&input, options, console))
    }

    fn run_input(&self, input: &Input, options: Options, console: &mut Console) -> Result<Outcome, Stop> {
        let (source, is_text) = (&input.source, self.format.format == Format::Text);
        if is_text && input.is_one_of_many {
            console.say(&(text::comment(input.language, &source.name) + "\n"))?;
        }
        let invalid = |errors| Ok(self.outcome(source, &RunReport::new(Status::Invalid, 0), errors));
        match input.calculus(options) {
            Some(Ok(calculus)) => {
                let warnings = self.warn(source, calculus.report(), console)?;
                let report = self.with_driver(source, console, |driver| calculus.run(driver))?;
                return Ok(self.outcome(source, &report, warnings));
            }
            Some(Err(error)) => return invalid(vec![error]),
            None => {}
        }
        if input.language == Language::Ml {
            let translation = match input.ml_program(options).and_then(|it| it.translate(source, options.settings)) {
                Ok((translation, _)) => translation,
                Err(errors) => return invalid(errors),
            };
            if let Some(refusal) = ocaml::run::refusal(&translation) {
                return invalid(vec![refusal]);
            }
            let warnings = self.warn(source, input.report(options, Watch::default()), console)?;
            let report = self.with_driver(source, console, |driver| ocaml::run::evaluate(translation, driver))?;
            return Ok(self.outcome(source, &report, warnings));
        }
        let (reading, options, switch) = match self.read(input, options) {
            Ok(read) => read,
            Err(errors) => return invalid(errors),
        };
        let mut typing = reading.report(source, options.settings);
        typing.diagnostics.splice(..0, switch);
        let warnings = self.warn(source, typing, console)?;
        let code = Code::new(reading.program, options.settings.asymmetric_parallel);
        let report = self.with_driver(source, console, |driver| driver.drive(State::new(&code)))?;
        Ok(self.outcome(source, &report, warnings))
    }

    /// A program that the default system cannot read, and `sub` can, is run as `sub` would run it.
    fn read(&self, input: &Input, options: Options) -> Result<(Reading, Options, Option<Diagnostic>), Vec<Diagnostic>> {
        input.read(options).map(|reading| (reading, options, None)).or_else(|errors| {
            let is_foreign = options.settings.system == System::M && errors.iter().any(|it| it.code == "unsupported");
            let sub = self.rules.options(System::Sub).ok().filter(|_| is_foreign);
            let switched =
                sub.map(|sub| Options { lenient: true, ..sub }).and_then(|sub| Some((input.read(sub).ok()?, sub)));
            let (reading, sub) = switched.ok_or(errors)?;
            Ok((reading, sub, Some(report::other_system())))
        })
    }

    /// Shows the warnings before the run. JSON has them after it, so there they are given back.
    fn warn(&self, source: &Source, typing: Report, console: &mut Console) -> Result<Vec<Diagnostic>, Stop> {
        let warnings = report::warnings(typing);
        if self.format.format == Format::Json {
            return Ok(warnings);
        }
        console.show(&self.color.outcome(source, Verdict::Typable, String::new(), &warnings)).map(|()| Vec::new())
    }

    fn limit(&self) -> u64 {
        self.steps.unwrap_or(match (self.trace, self.all) {
            (true, _) => 1000,
            (_, true) => 1_000_000,
            _ => 10_000_000,
        })
    }

    fn with_driver(
        &self,
        source: &Source,
        console: &mut Console,
        job: impl FnOnce(&mut Driver) -> io::Result<RunReport>,
    ) -> io::Result<RunReport> {
        let mut tracer = |step: u64, rule: Option<Rule>, state: &str| {
            let text = match self.format.format {
                Format::Text => report::step_text(step, rule, state),
                Format::Json => report::step_json(source, step, rule, state),
            };
            console.write(text.as_bytes())
        };
        let schedule = Schedule::new(self.seed, self.limit());
        job(&mut Driver {
            schedule,
            explores: self.all,
            tracer: if self.trace { Some(&mut tracer) } else { None },
            traced: 0,
        })
    }

    fn outcome(&self, source: &Source, report: &RunReport, mut diagnostics: Vec<Diagnostic>) -> Outcome {
        diagnostics.extend(report.errors());
        match self.format.format {
            Format::Text => self.color.outcome(source, report.verdict(), report.text(), &diagnostics),
            Format::Json => {
                Outcome { verdict: report.verdict(), stdout: report.json(source, &diagnostics), stderr: Vec::new() }
            }
        }
    }
}
