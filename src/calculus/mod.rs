//! What several calculi share: the parser of items and types, scopes, operators, and the trait
//! [`Calculus`], through which the subcommands reach a language that has a checker of its own.

pub(crate) mod hints;
pub(crate) mod items;
pub(crate) mod operators;
pub(crate) mod parser;
pub(crate) mod scoped;
pub(crate) mod written;

use std::io;

use blue_typesystems::calculus::MOST_ERRORS;
use blue_typesystems::objects::ObjectCalculus;
use clap::ValueEnum;

use crate::machine::driver::Driver;
use crate::machine::outcome::RunReport;
use crate::report::theorem::Check;
use crate::report::{self, Diagnostic, Report, Verdict};
use crate::text::{Alphabet, Language};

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

/// How objects are represented in π.
#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub(crate) enum Encoding {
    /// The papers' typed encoding, in which a manager holds the methods (obj, iobj)
    #[default]
    Direct,
    /// Typed, with all state in one cell for each method (iobj)
    #[value(alias = "factorized")]
    Factorised,
    /// Untyped, with self as an argument of each request (obj)
    Naive,
}

impl Encoding {
    pub fn calculi(self) -> &'static [ObjectCalculus] {
        match self {
            Encoding::Direct => &[ObjectCalculus::Functional, ObjectCalculus::Imperative],
            Encoding::Factorised => &[ObjectCalculus::Imperative],
            Encoding::Naive => &[ObjectCalculus::Functional],
        }
    }
}

/// The note on the error at which a checker stops. The first is number 1.
pub(crate) fn last_error(number: usize) -> Option<String> {
    (number == MOST_ERRORS).then(|| format!("checking stops after {MOST_ERRORS} errors"))
}
