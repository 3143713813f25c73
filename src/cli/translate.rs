//! `blue translate`

use blue_typesystems::Settings;
use clap::Args;

use super::console::{Console, Outcome, Stop};
use super::flags::ColorFlag;
use super::input::{Input, Inputs};
use crate::analysis::Options;
use crate::report::{Verdict, text};
use crate::syntax::Language;
use crate::syntax::blue::{Alphabet, print};
use crate::translate::table2;

const REFUSAL: &str = "this is Blue already; `--lang` names another language";

/// Translate ML to Blue
#[derive(Args)]
#[command(after_help = "Example:\n  blue translate -e 'let twice f x = f (f x)'")]
pub(super) struct Translate {
    #[command(flatten)]
    inputs: Inputs,
    /// Write `def v = Q in P v` where `P Q` would abbreviate it
    #[arg(long)]
    explicit: bool,
    #[command(flatten)]
    color: ColorFlag,
}

impl Translate {
    pub fn run(&self, console: &mut Console) -> Result<(), Stop> {
        self.inputs.for_each_in(Some(Language::Ml), console, |input| self.translate(&input))
    }

    fn translate(&self, input: &Input) -> Outcome {
        let source = &input.source;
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
        let heading = input.is_one_of_many.then(|| text::comment(Language::Blue, &source.name) + "\n");
        self.color.outcome(
            source,
            Verdict::Typable,
            heading.unwrap_or_default() + &print(&reading.program, Alphabet::Ascii),
            &[],
        )
    }
}
