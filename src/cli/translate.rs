//! `blue translate`

use std::sync::mpsc;

use blue_typesystems::Settings;
use clap::Args;

use super::console::{Console, Outcome, Stop};
use super::flags::{ColorFlag, Format};
use super::input::{Input, Inputs};
use crate::analysis::Options;
use crate::calculi::{Calculus, Translatable};
use crate::report::theorem::{self, Check};
use crate::report::{Diagnostic, Verdict, text};
use crate::syntax::Language;
use crate::syntax::blue::{Alphabet, print};
use crate::translate::{check, table2};

const REFUSAL: &str = "this is Blue already; `--lang` names another language";

/// Translate ML or conc to Blue, or test that the translation keeps its types
#[derive(Args)]
#[command(after_help = "Examples:\n  blue translate -e 'let twice f x = f (f x)'\n  blue translate --check src/")]
pub(super) struct Translate {
    #[command(flatten)]
    inputs: Inputs,
    /// Write `def v = Q in P v` where `P Q` would abbreviate it
    #[arg(long)]
    explicit: bool,
    /// Type the program and its translation, and compare; for conc, compare their results too
    #[arg(long, conflicts_with = "explicit")]
    check: bool,
    /// Steps on either side of `--check` before it gives up: for one recursive scope of ML, or all runs of conc (0: types only)
    #[arg(long, value_name = "N", requires = "check")]
    bound: Option<u64>,
    /// The answer of `--check` as text, or as a line of JSON for each input [default: text]
    #[arg(long, value_enum, requires = "check")]
    format: Option<Format>,
    #[command(flatten)]
    color: ColorFlag,
}

impl Translate {
    pub fn run(&self, console: &mut Console) -> Result<(), Stop> {
        if self.check {
            return self.check_all(console);
        }
        self.inputs.for_each_in(Some(Language::Ml), console, |input| self.translate(&input))
    }

    fn check_all(&self, console: &mut Console) -> Result<(), Stop> {
        let is_json = self.format == Some(Format::Json);
        let (sender, findings) = mpsc::channel();
        self.inputs.for_each_in(Some(Language::Ml), console, |input| {
            let source = &input.source;
            let check = match input.calculus(Options::default()) {
                Some(read) => read
                    .and_then(|calculus| Ok(translatable(&*calculus, input.language)?.check(self.bound)))
                    .unwrap_or_else(|error| Check::invalid(vec![error])),
                None => input
                    .read_only(Language::Ml, Options::default(), REFUSAL)
                    .map_or_else(Check::invalid, |reading| check::check(source, reading, self.bound)),
            };
            _ = sender.send(check.finding);
            let verdict = check.finding.verdict();
            if is_json {
                return Outcome { verdict, stdout: theorem::json(source, &check), stderr: Vec::new() };
            }
            self.color.outcome(source, verdict, theorem::text(source, &check), &check.diagnostics)
        })?;
        if is_json { Ok(()) } else { console.say(&theorem::total(&findings.try_iter().collect::<Vec<_>>())) }
    }

    fn translate(&self, input: &Input) -> Outcome {
        let source = &input.source;
        let heading = input.is_one_of_many.then(|| text::comment(Language::Blue, &source.name) + "\n");
        if let Some(read) = input.calculus(Options::default()) {
            let refusal = self.explicit.then(|| Diagnostic::error("inapplicable", "`--explicit` applies to ML only"));
            let translation =
                refusal.map_or(read, Err).and_then(|it| Ok(translatable(&*it, input.language)?.translate()));
            return match translation.unwrap_or_else(|error| Err((Verdict::Invalid, vec![error]))) {
                Ok(text) => self.color.outcome(source, Verdict::Typable, heading.unwrap_or_default() + &text, &[]),
                Err((verdict, errors)) => self.color.outcome(source, verdict, String::new(), &errors),
            };
        }
        let mut reading = match input.read_only(Language::Ml, Options::default(), REFUSAL) {
            Ok(reading) => reading,
            Err(diagnostics) => return self.color.outcome(source, Verdict::Invalid, String::new(), &diagnostics),
        };
        // An ill-typed program has a translation, unless no constant fits one of its constructs.
        if !reading.fix_overloads() {
            let report = reading.report(source, Settings::default());
            return self.color.outcome(source, report.verdict, String::new(), &report.diagnostics);
        }
        if self.explicit {
            table2::name_arguments(&mut reading.program);
        }
        let exported = reading.interface.map(|interface| interface.exported).unwrap_or_default();
        table2::make_self_contained(&mut reading.program, &exported);
        self.color.outcome(
            source,
            Verdict::Typable,
            heading.unwrap_or_default() + &print(&reading.program, Alphabet::Ascii),
            &[],
        )
    }
}

fn translatable(calculus: &dyn Calculus, language: Language) -> Result<&dyn Translatable, Diagnostic> {
    calculus.translatable().ok_or_else(|| Diagnostic::error("inapplicable", format!("{language} has no translation")))
}
