//! A program that was read, its inference, and the report on it.

use blue_typesystems::blue::error::{TypeError, TypeErrorKind};
use blue_typesystems::blue::term::Program;
use blue_typesystems::engine::watch::Watch;
use blue_typesystems::{Settings, System, Typing, infer_with};

use super::parse;
use crate::calculus::parser::Rules;
use crate::inference::ALL;
use crate::report::{self, Diagnostic, Report, Verdict, in_order};
use crate::text::source::Source;
use crate::text::{SyntaxError, SyntaxErrorKind};

/// A program that was read without error.
pub(crate) struct Reading {
    pub program: Program,
    warnings: Vec<SyntaxError>,
}

impl Reading {
    /// Reads the text of a Blue program.
    pub fn of_blue(source: &Source, rules: Rules) -> Result<Reading, Vec<Diagnostic>> {
        let (program, errors) =
            parse::read(&source.text, rules).map_err(|error| vec![report::syntax_error(source, &error)])?;
        Reading::new(source, program, errors, SyntaxError::is_warning)
    }

    /// Takes a program that was built, and not read.
    pub fn of_program(program: Program) -> Reading {
        Reading { program, warnings: Vec::new() }
    }

    /// Takes a parsed program, unless the parser left an error that is not `tolerated`.
    pub fn new(
        source: &Source,
        program: Program,
        errors: Vec<SyntaxError>,
        tolerated: impl Fn(&SyntaxError) -> bool,
    ) -> Result<Reading, Vec<Diagnostic>> {
        if errors.iter().all(tolerated) {
            return Ok(Reading { program, warnings: errors });
        }
        Err(in_order(errors.iter().map(|error| report::syntax_error(source, error)).collect()))
    }

    pub fn infer(&self, settings: Settings) -> Typing {
        self.infer_watched(settings, Watch::default())
    }

    pub fn infer_watched(&self, settings: Settings, watch: Watch) -> Typing {
        // The listener is borrowed again, for no longer than the program.
        let Watch { listener, trace, pictures, statistics } = watch;
        let watch = Watch { listener: listener.map(|listener| listener as _), trace, pictures, statistics };
        infer_with(&self.program, settings, watch)
    }

    pub fn report(&self, source: &Source, settings: Settings) -> Report {
        match self.refuse(source, settings) {
            Some(report) => report,
            None => self.report_of(source, settings, &self.infer(settings)),
        }
    }

    /// The report on a program that these rules do not apply to.
    pub fn refuse(&self, source: &Source, settings: Settings) -> Option<Report> {
        let passed = self.warnings.iter().filter(|error| !error.is_warning()).cloned();
        let refused: Vec<Diagnostic> = passed
            .chain(self.declared_variables(settings))
            .map(|refusal| report::syntax_error(source, &refusal))
            .collect();
        (!refused.is_empty()).then(|| Report::invalid(settings.system, in_order(refused)))
    }

    pub fn report_of(&self, source: &Source, settings: Settings, typing: &Typing) -> Report {
        self.answer_of(source, settings, typing, ALL).report(self, source, settings)
    }

    pub fn warnings(&self, source: &Source, system: System) -> Vec<Diagnostic> {
        // Where free names have one type, an undeclared one is ordinary unless it looks misspelt.
        let applies = |warning: &&SyntaxError| {
            !(system.is_decidable()
                && matches!(warning.kind, SyntaxErrorKind::Undeclared { suggestion: None, defined_later: None }))
        };
        // In a judgement such a name is an error.
        let is_judged = |warning: &SyntaxError| {
            matches!(warning.kind, SyntaxErrorKind::Undeclared { .. })
                && self.program.judgement.as_ref().is_some_and(|judgement| judgement.span.contains(warning.span))
        };
        self.warnings
            .iter()
            .filter(applies)
            .filter(|warning| !is_judged(warning))
            .map(|warning| report::syntax_error(source, warning))
            .collect()
    }

    pub fn verdict(&self, typing: &Typing) -> Verdict {
        typing.errors.iter().map(|error| self.verdict_of(error)).max().unwrap_or(Verdict::Typable)
    }

    pub(super) fn verdict_of(&self, error: &TypeError) -> Verdict {
        match error.kind {
            TypeErrorKind::TooDeep => Verdict::Invalid,
            ref kind if kind.is_refutation() => Verdict::Untypable,
            _ => Verdict::Unknown,
        }
    }

    /// The declarations of variables, which need ⊢B or weak references to be sound.
    pub(super) fn declared_variables(&self, settings: Settings) -> impl Iterator<Item = SyntaxError> {
        let are_refused = settings.system != System::B && !settings.weak_references;
        let refused = self.program.variable_declarations().filter(move |_| are_refused);
        refused.map(|it| *SyntaxErrorKind::DeclaredVariable { binder: self.program.names[it.name].span }.at(it.span))
    }
}
