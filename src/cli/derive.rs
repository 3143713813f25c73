//! `blue derive`

use blue_typesystems::Settings;
use blue_typesystems::System;
use blue_typesystems::blue::derivation::build;
use blue_typesystems::blue::term::Name;
use blue_typesystems::engine::watch::Watch;
use blue_typesystems::evidence::derivation::{Derivation, check};
use blue_typesystems::types::Shape;
use clap::{Args, ValueEnum};

use super::console::{Console, Stop};
use super::flags::{ColorFlag, RuleFlags, SystemFlag};
use super::input::{Input, Inputs};
use super::languages::DERIVE;
use crate::analysis::Options;
use crate::blue::Reading;
use crate::blue::derivation::{file, latex, refusal, tree};
use crate::ocaml::translation::assumptions;
use crate::report::{Diagnostic, Report, Verdict, json, printable, text};
use crate::text::{Language, nearest};

/// The most terms and definitions of a program whose derivation is checked, and of one whose
/// derivation is also written out. Each makes a step.
pub(super) const MOST_CHECKED: usize = 1 << 22;
pub(super) const MOST_SHOWN: usize = 1 << 20;

/// Show the typing derivation of a program
#[derive(Args)]
#[command(after_help = "Example:\n  blue derive --system forall-b -e 'def id x = x ;; id id'")]
#[command(mut_arg("lang", |flag| DERIVE.describe(flag)))]
pub(super) struct Derive {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    system: SystemFlag,
    #[command(flatten)]
    rules: RuleFlags,
    /// Derive only the last top-level definition of this name, with its group
    #[arg(long)]
    name: Option<String>,
    /// A tree for the terminal, a LaTeX document, or the file that `blue verify` reads
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    color: ColorFlag,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Format {
    #[default]
    Text,
    Latex,
    Json,
}

impl Derive {
    pub fn run(&self, console: &mut Console) -> Result<(), Stop> {
        let options = self.rules.options(self.system.system)?;
        require_derivable(options.settings)?;
        self.inputs.for_each(DERIVE, console, |input| {
            let (report, derivation) = self.derive(&input, options);
            let heading = (input.is_one_of_many && self.format == Format::Text).then(|| {
                text::comment(input.language, &format!("{}: {}", input.source.name, report.verdict.name())) + "\n"
            });
            let shown = match (derivation, self.format) {
                (Some(derivation), Format::Text) => tree::tree(&derivation),
                (Some(derivation), Format::Latex) => latex::document(&derivation),
                (Some(derivation), Format::Json) => file::write(&derivation),
                // The line of `infer`, which says why there is none.
                (None, Format::Json) => json::line(&input.source, json::inferred(&input.source, &report)),
                (None, _) => String::new(),
            };
            self.color.outcome(&input.source, report.verdict, heading.unwrap_or_default() + &shown, &report.diagnostics)
        })
    }

    fn derive(&self, input: &Input, options: Options) -> (Report, Option<Derivation>) {
        let report = input.report(options, Watch::default());
        if report.verdict != Verdict::Typable {
            return (report, None);
        }
        prove(input, options, report, self.name.as_deref(), MOST_SHOWN)
    }
}

fn definition(reading: &Reading, spelling: &str) -> Result<Name, Diagnostic> {
    let program = &reading.program;
    let names = || program.definitions().map(|binding| program.bindings[binding].name);
    names().filter(|&name| program.spelling(name) == spelling).last().ok_or_else(|| {
        Diagnostic::error("unbound-name", format!("no top-level definition is called `{}`", printable(spelling)))
            .suggest(nearest(spelling, names().map(|name| program.spelling(name))).as_deref())
    })
}

pub(super) fn require_derivable(settings: Settings) -> Result<(), Stop> {
    if settings.system == System::Sub {
        return Err(Stop::Usage("`--system sub` has no derivations: the checker has the report's rules only".into()));
    }
    Ok(())
}

/// Adds to the report on a typable program a derivation that the checker has accepted: of the whole, or
/// of the definition `name`. A typing without one is not to be trusted, so its verdict is `unknown`.
pub(super) fn prove(
    input: &Input,
    options: Options,
    mut report: Report,
    name: Option<&str>,
    most_steps: usize,
) -> (Report, Option<Derivation>) {
    let proof =
        read_as_blue(input, options).map_err(|errors| (Verdict::Invalid, errors)).and_then(|(reading, warning)| {
            report.diagnostics.extend(warning);
            derivation(&reading, options.settings, name, most_steps).map_err(|(verdict, error)| (verdict, vec![error]))
        });
    match proof {
        Ok(derivation) => (report, Some(derivation)),
        Err((Verdict::Invalid, errors)) => (Report::invalid(options.settings.system, errors), None),
        Err((verdict, errors)) => {
            report.diagnostics.extend(errors);
            (Report { verdict, ..report }, None)
        }
    }
}

/// A Blue program; or the translation of an ML program, with a warning if that assumes something.
fn read_as_blue(input: &Input, options: Options) -> Result<(Reading, Option<Diagnostic>), Vec<Diagnostic>> {
    if input.language != Language::Ml {
        return Ok((input.read(options)?, None));
    }
    let (translation, _) = input.ml_program(options)?.translate(&input.source, options.settings)?;
    let warning = assumptions(&translation);
    Ok((Reading::of_program(translation.program), warning))
}

fn derivation(
    reading: &Reading,
    settings: Settings,
    name: Option<&str>,
    most_steps: usize,
) -> Result<Derivation, (Verdict, Diagnostic)> {
    let only = name.map(|name| definition(reading, name)).transpose().map_err(|error| (Verdict::Invalid, error))?;
    let too_large =
        |message: String, note: &str| Err((Verdict::Invalid, Diagnostic::error("too-large", message).note(note)));
    if only.is_none() && reading.program.terms.len() + reading.program.groups.len() > most_steps {
        let message = format!("the derivation passes the limit of {most_steps} steps");
        return too_large(message, "the program is typable, and `blue derive --name` takes one definition of it");
    }
    let typing = reading.infer(Settings { detail: true, ..settings });
    if matches!(reading.verdict(&typing), Verdict::Unknown | Verdict::Invalid) {
        let error = Diagnostic::error("too-large", "finding the type of every term passes a limit");
        return Err((Verdict::Unknown, error.note("the program is typable")));
    }
    let width = |shape: &Shape| if let Shape::Record(fields, _) = shape { fields.len() } else { 0 };
    if typing.detail.iter().flat_map(|detail| &detail.types).map(width).sum::<usize>() > MOST_CHECKED {
        let message = format!("the records of the derivation pass the limit of {MOST_CHECKED} fields");
        return too_large(message, "the program is typable");
    }
    let built = if typing.errors.is_empty() { build(&reading.program, &typing, settings, only) } else { None };
    let error = match built {
        Some(derivation) => match check(&derivation) {
            Ok(()) => return Ok(derivation),
            Err(refused) => refusal::explain(&derivation, &refused),
        },
        None => Diagnostic::error("bad-step", "the inferred types make no derivation"),
    };
    Err((Verdict::Unknown, error.note("this is a fault of `blue`, not of the program")))
}
