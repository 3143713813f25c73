//! The languages that have a checker of their own, a file for each. The subcommands reach them
//! only through [`Calculus`].

mod objects;
mod pi;
mod prototypes;
mod translations;

use std::io;

use blue_typesystems::System;
use clap::ValueEnum;

use crate::analysis::Options;
use crate::driver::Driver;
use crate::report::run::RunReport;
use crate::report::subtype::Answer;
use crate::report::theorem::Check;
use crate::report::{Diagnostic, Report, Verdict};
use crate::source::Source;
use crate::syntax::Language;
use crate::syntax::blue::Alphabet;
use crate::translate::pi::Encoding;

/// Why there is no translation.
pub(crate) type Untranslated = (Verdict, Vec<Diagnostic>);

/// A program that was read without error, with what its checker found.
pub(crate) trait Calculus {
    /// What `blue infer` says.
    fn report(&self) -> Report;

    /// Hands the first state of its machine to the driver.
    fn run(&self, driver: &mut Driver) -> io::Result<RunReport>;

    /// The program as it was understood, if the language has a printer of files.
    fn print(&self, _: Alphabet) -> Option<String> {
        None
    }

    /// Present if the language has a translation.
    fn translatable(&self) -> Option<&dyn Translatable> {
        None
    }
}

/// What `blue translate` needs.
pub(crate) trait Translatable {
    /// The translation, as a file.
    fn translate(&self, encoding: Option<Encoding>) -> Result<String, Untranslated>;

    /// Tests the theorems about the translation, with `bound` steps for the runs of each side.
    fn check(&self, encoding: Option<Encoding>, bound: Option<u64>) -> Result<Check, Untranslated>;
}

/// The error for `--encoding` on a language that the encoding is not for.
pub(crate) fn refuse_encoding(encoding: Encoding, language: Language) -> Diagnostic {
    let name = encoding.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default();
    let own: Vec<String> = encoding.calculi().iter().map(|&calculus| Language::from(calculus).to_string()).collect();
    Diagnostic::error("inapplicable", format!("`--encoding {name}` does not apply to {language}"))
        .note(format!("it translates {} to pi", own.join(" and ")))
}

/// Reads and checks a program. Gives `None` for a language that the engine types.
pub(crate) fn read(
    source: &Source,
    language: Language,
    options: Options,
) -> Option<Result<Box<dyn Calculus>, Diagnostic>> {
    let read = match language {
        Language::Blue | Language::Ml => return None,
        Language::Pi => pi::read,
        Language::Obj | Language::Iobj | Language::Conc => objects::read,
        Language::Pro => prototypes::read,
    };
    Some(match inapplicable(options, language) {
        Some(flag) => Err(Diagnostic::error("inapplicable", format!("`{flag}` does not apply to {language}"))),
        None => read(source, language),
    })
}

/// Compares the two types of a source. Gives `None` for a language with no subtyping of its own.
pub(crate) fn subtype(source: &Source, language: Language) -> Option<Result<Answer, Diagnostic>> {
    match language {
        Language::Pi => Some(pi::subtype(source)),
        Language::Obj | Language::Iobj | Language::Conc => Some(objects::subtype(source, language)),
        _ => None,
    }
}

/// The flags of the engine that would change nothing here. `m` is what no `--system` means.
fn inapplicable(Options { settings, value_restriction, .. }: Options, language: Language) -> Option<String> {
    let system = format!("--system {}", settings.system.name());
    let flags = [
        (!matches!(settings.system, System::M | System::Sub), system.as_str()),
        (settings.asymmetric_parallel && settings.system != System::Sub, "--parallel"),
        (settings.system == System::Sub && language == Language::Pro, system.as_str()),
        (settings.bound.is_some(), "--bound"),
        (settings.weak_references, "--weak-references"),
        (value_restriction, "--value-restriction"),
    ];
    flags.into_iter().find(|flag| flag.0).map(|flag| flag.1.to_owned())
}
