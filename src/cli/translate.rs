//! `blue translate`

use std::sync::mpsc;

use blue_typesystems::Settings;
use blue_typesystems::engine::watch::Watch;
use clap::Args;

use super::console::{Console, Outcome, Stop};
use super::flags::{ColorFlag, Format};
use super::input::{Input, Inputs};
use super::languages::TRANSLATE;
use crate::analysis::{Options, inapplicable};
use crate::blue::print::print;
use crate::calculus::{Encoding, Translatable, Untranslated, refuse_encoding};
use crate::ocaml::{Program, theorem};
use crate::report::theorem::Check;
use crate::report::{self, Diagnostic, Verdict, text};
use crate::text::{Alphabet, Language};

/// Translate ML or conc to Blue, and obj or iobj to pi, or test the translation
#[derive(Args)]
#[command(
    after_help = "Examples:\n  blue translate -e 'let twice f x = f (f x)'\n  blue translate --check -e 'let rec f x = f 1 + f true'\n  blue translate --check my-programs/"
)]
#[command(mut_arg("lang", |flag| TRANSLATE.describe(flag)))]
pub(super) struct Translate {
    #[command(flatten)]
    inputs: Inputs,
    /// Write `def v = Q in P v` where `P Q` would abbreviate it
    #[arg(long)]
    explicit: bool,
    /// How obj or iobj goes to pi [default: direct]
    #[arg(long, value_enum)]
    encoding: Option<Encoding>,
    /// Type the program and its translation, and compare; for objects, compare their results too
    #[arg(long, conflicts_with = "explicit")]
    check: bool,
    /// Steps on either side of `--check` before it gives up: for one recursive scope of ML, or the runs of objects (0: types only)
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
        self.inputs.for_each(TRANSLATE, console, |input| {
            let source = &input.source;
            let translation = self.dispatch(
                &input,
                |calculus| calculus.translate(self.encoding),
                |program| Ok((self.translate_ml(&input, &program)?, Vec::new())),
            );
            let heading = input.is_one_of_many.then(|| text::comment(Language::Blue, &source.name) + "\n");
            match translation {
                Ok((text, warnings)) => {
                    self.color.outcome(source, Verdict::Typable, heading.unwrap_or_default() + &text, &warnings)
                }
                Err((verdict, errors)) => self.color.outcome(source, verdict, String::new(), &errors),
            }
        })
    }

    fn check_all(&self, console: &mut Console) -> Result<(), Stop> {
        let is_json = self.format == Some(Format::Json);
        let (sender, findings) = mpsc::channel();
        self.inputs.for_each(TRANSLATE, console, |input| {
            let source = &input.source;
            let check = self.dispatch(
                &input,
                |calculus| calculus.check(self.encoding, self.bound),
                |program| Ok(theorem::check(&program, source, self.bound)),
            );
            let check = check.unwrap_or_else(|(verdict, errors)| Check::untranslated(verdict, errors));
            _ = sender.send(check.finding);
            let verdict = check.finding.verdict();
            if is_json {
                return Outcome { verdict, stdout: report::theorem::json(source, &check), stderr: Vec::new() };
            }
            self.color.outcome(source, verdict, report::theorem::text(source, &check), &check.diagnostics)
        })?;
        if is_json { Ok(()) } else { console.say(&report::theorem::total(&findings.try_iter().collect::<Vec<_>>())) }
    }

    /// Reads an input, and hands it to the job for its language, unless a flag does not apply to that.
    fn dispatch<T>(
        &self,
        input: &Input,
        own: impl FnOnce(&dyn Translatable) -> Result<T, Untranslated>,
        ml: impl FnOnce(Program) -> Result<T, Untranslated>,
    ) -> Result<T, Untranslated> {
        let invalid = |error: Diagnostic| (Verdict::Invalid, vec![error]);
        match (input.calculus(Options::default()), self.encoding) {
            (Some(_), _) if self.explicit => Err(invalid(inapplicable("--explicit", input.language, &[Language::Ml]))),
            (Some(read), _) => {
                let calculus = read.map_err(invalid)?;
                own(calculus.translatable().ok_or_else(|| invalid(TRANSLATE.refusal(input.language)))?)
            }
            (None, Some(encoding)) if input.text().is_ok() => Err(invalid(refuse_encoding(encoding, input.language))),
            (None, _) => ml(input.ml_program(Options::default()).map_err(|errors| (Verdict::Invalid, errors))?),
        }
    }

    fn translate_ml(&self, input: &Input, program: &Program) -> Result<String, Untranslated> {
        let translated = program.translate(&input.source, Settings::default());
        let (mut translation, _) = translated.map_err(|errors| (Verdict::Invalid, errors))?;
        if !translation.is_complete {
            let report = input.report(Options::default(), Watch::default());
            return Err((report.verdict, report.diagnostics));
        }
        if self.explicit {
            translation.name_arguments();
        }
        translation.make_self_contained();
        Ok(print(&translation.program, Alphabet::Ascii))
    }
}
