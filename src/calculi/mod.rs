//! The languages that have a checker of their own, a file for each. The subcommands reach them
//! only through [`Calculus`].

mod misreading;
mod objects;
mod pi;
mod prototypes;
mod translations;

use std::io;

use blue_typesystems::subtyping::{Dialect, Forms};
use clap::ValueEnum;

pub(crate) use self::misreading::misread;
use crate::analysis::Options;
use crate::driver::Driver;
use crate::report::run::RunReport;
use crate::report::subtype::Answer;
use crate::report::theorem::Check;
use crate::report::{self, Diagnostic, Report, Verdict};
use crate::source::Source;
use crate::syntax::Language;
use crate::syntax::blue::{self, Alphabet};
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
    /// The translation, as a file, and the warnings about it.
    fn translate(&self, encoding: Option<Encoding>) -> Result<(String, Vec<Diagnostic>), Untranslated>;

    /// Tests the theorems about the translation, with `bound` steps for the runs of each side.
    fn check(&self, encoding: Option<Encoding>, bound: Option<u64>) -> Result<Check, Untranslated>;
}

/// The error for `--encoding` on a language that the encoding is not for.
pub(crate) fn refuse_encoding(encoding: Encoding, language: Language) -> Diagnostic {
    let name = encoding.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default();
    let own = encoding.calculi().iter().map(|&calculus| Language::from(calculus));
    Diagnostic::error("inapplicable", format!("`--encoding {name}` does not apply to {language}"))
        .note(format!("it translates {} to pi", report::series(own, "and")))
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
    Some(options.check(language).and_then(|()| read(source, language).map_err(|it| misread(source, language, &it))))
}

/// Compares the two types of a source, of which the second starts at `second`. They are Blue's unless
/// the language has subtyping of its own.
pub(crate) fn subtype(source: &Source, second: usize, language: Language) -> Result<Answer, Diagnostic> {
    match language {
        Language::Pi => pi::subtype(source, second),
        Language::Obj | Language::Iobj | Language::Conc => objects::subtype(source, second, language),
        Language::Blue | Language::Ml | Language::Pro => blue_subtype(source, second),
    }
}

fn blue_subtype(source: &Source, second: usize) -> Result<Answer, Diagnostic> {
    let (program, types) = blue::read_two_types(&source.text, second).map_err(|it| report::objection(source, &it))?;
    let mut forms = Forms::new(Dialect::default());
    let [sub, sup] = types.map(|it| forms.convert(&program.notation, it, None).map_err(report::subtype::too_large));
    Ok(Answer::decide(&program, &mut forms, Language::Blue, [sub?, sup?]))
}
