//! Inference from Rust, without the command line.

use std::fmt;

use blue_typesystems::engine::watch::Watch;
use blue_typesystems::{self as engine, Settings};

use crate::analysis::{self, Options, calculi};
use crate::report::{self, Report, Verdict, text};
use crate::text::Language;
use crate::text::source::{Position, Source, read_limited};

/// A type system for Blue and ML. The first four are those of the report, weakest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum System {
    /// ⊢B: simple types.
    B,
    /// ⊢∀B: let-polymorphism, as in ML.
    ForallB,
    /// ⊢D: a reference is polymorphic everywhere but in its own declaration.
    D,
    /// ⊢M: polymorphic recursion.
    #[default]
    M,
    /// First-order subtyping, for Blue only.
    Sub,
}

/// The rules under which programs are typed. The default is that of `blue infer`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Inference {
    language: Language,
    system: System,
    bound: Option<u64>,
}

impl Inference {
    /// For the programs of one language.
    pub fn new(language: Language) -> Inference {
        Inference { language, ..Inference::default() }
    }

    /// As `--system`.
    pub fn system(self, system: System) -> Inference {
        Inference { system, ..self }
    }

    /// As `--bound`: the solver steps for one recursive scope, after which the verdict is unknown.
    pub fn bound(self, steps: u64) -> Inference {
        Inference { bound: Some(steps), ..self }
    }

    /// Types a program. Whatever is wrong with it is in the answer.
    pub fn infer(&self, program: &str) -> Answer {
        let system = match self.system {
            System::B => engine::System::B,
            System::ForallB => engine::System::ForallB,
            System::D => engine::System::D,
            System::M => engine::System::M,
            System::Sub => engine::System::Sub,
        };
        let settings = Settings { bound: self.bound, ..Settings::of(system) };
        let options = Options { settings, ..Options::default() };
        let (source, failure) = analysis::load("<text>", read_limited(program.as_bytes(), program.len()));
        let report = match failure.map(Err).or_else(|| calculi::read(&source, self.language, options)) {
            Some(Ok(calculus)) => calculus.report(),
            Some(Err(error)) => Report::invalid(system, vec![error]),
            None => analysis::report(&source, self.language, options, Watch::default()),
        };
        Answer { source, report }
    }
}

/// What inference found. It displays as `blue infer` prints it: the types, then the diagnostics.
pub struct Answer {
    source: Source,
    report: Report,
}

impl Answer {
    /// Whether the program has a type.
    pub fn verdict(&self) -> Verdict {
        self.report.verdict
    }

    /// The free names and then the definitions, each with its type. After a type error, these are
    /// the definitions that still have one.
    pub fn names(&self) -> impl DoubleEndedIterator<Item = (&str, &str)> {
        self.report.free.iter().chain(&self.report.definitions).map(|line| (line.name.as_str(), line.ty.as_str()))
    }

    /// The type of the last of [`Answer::names`] that is spelt so.
    pub fn type_of(&self, name: &str) -> Option<&str> {
        self.names().rfind(|entry| entry.0 == name).map(|entry| entry.1)
    }

    /// The type of the process or term after the definitions, if there is one and it has a type.
    pub fn process_type(&self) -> Option<&str> {
        self.report.process.as_ref().map(|line| line.ty.as_str())
    }

    /// The errors and warnings, in the order of the program.
    pub fn diagnostics(&self) -> impl Iterator<Item = Diagnostic<'_>> {
        self.report.diagnostics.iter().map(|diagnostic| Diagnostic { source: &self.source, diagnostic })
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let diagnostics = text::diagnostics(&self.source, &self.report.diagnostics, false);
        write!(formatter, "{}{}", text::types(&self.report), String::from_utf8_lossy(&diagnostics))
    }
}

impl fmt::Debug for Answer {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:?}\n{self}", self.verdict())
    }
}

/// An error or a warning in an [`Answer`].
#[derive(Clone, Copy)]
pub struct Diagnostic<'a> {
    source: &'a Source,
    diagnostic: &'a report::Diagnostic,
}

impl<'a> Diagnostic<'a> {
    /// The code that `blue explain` takes. It never changes.
    pub fn code(&self) -> &'a str {
        self.diagnostic.code
    }

    /// The headline, whose wording may change.
    pub fn message(&self) -> &'a str {
        &self.diagnostic.message
    }

    /// Whether it leaves the verdict as it is.
    pub fn is_warning(&self) -> bool {
        self.diagnostic.is_warning
    }

    /// The line and the column that it points at, both from 1. Columns count characters.
    pub fn place(&self) -> Option<(usize, usize)> {
        let Position { line, column } = self.source.position(self.diagnostic.place()?.start);
        Some((line, column))
    }
}

impl fmt::Debug for Diagnostic<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "[{}] {}", self.code(), self.message())
    }
}
