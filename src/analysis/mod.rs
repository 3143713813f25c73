//! Reads a source in the language that is asked for, with the options that apply to it.

pub(crate) mod calculi;
pub(crate) mod hints;

use std::path::PathBuf;

use blue_typesystems::engine::watch::Watch;
use blue_typesystems::text::Span;
use blue_typesystems::{Settings, System};

use crate::blue::{self, Reading};
use crate::calculus::parser;
use crate::inference::{self, ALL, Inferable};
use crate::ocaml;
use crate::ocaml::project::Build;
pub(crate) use crate::report::load;
use crate::report::{Diagnostic, Report, series};
use crate::text::source::Source;
use crate::text::{Language, SyntaxError, SyntaxErrorKind};

/// All that decides the answer for an input.
#[derive(Clone, Copy, Default)]
pub(crate) struct Options {
    pub settings: Settings,
    pub closed: bool,
    pub value_restriction: bool,
    /// Read every type, whatever system it belongs to.
    pub any_system: bool,
    /// Whether a Blue program is read despite errors of scope, which [`Reading::refuse`] then reports.
    pub lenient: bool,
    /// Whether `--parallel` is given, even if it names the usual rule.
    pub names_parallel: bool,
    /// Give the whole signature of a typable ML program.
    pub signature: bool,
}

impl Options {
    /// Refuses a flag that would change nothing in a language. `m` is what no `--system` means.
    pub fn check(self, language: Language) -> Result<(), Diagnostic> {
        use Language::{Blue, Conc, Iobj, Ml, Obj, Pi};
        let Settings { system, bound, weak_references, .. } = self.settings;
        let named = format!("--system {}", system.name());
        let flags: [(bool, &str, &[Language]); 7] = [
            (system == System::Sub, &named, &[Blue, Pi, Obj, Iobj, Conc]),
            (!matches!(system, System::M | System::Sub), &named, &[Blue, Ml]),
            (self.names_parallel, "--parallel", &[Blue]),
            (bound.is_some(), "--bound", &[Blue, Ml]),
            (weak_references, "--weak-references", &[Blue]),
            (self.value_restriction, "--value-restriction", &[Ml]),
            (self.signature, "--signature", &[Ml]),
        ];
        let refused = flags.into_iter().find(|(is_given, _, own)| *is_given && !own.contains(&language));
        refused.map_or(Ok(()), |(_, flag, own)| Err(inapplicable(flag, language, own)))
    }
}

/// The refusal of a flag or a subcommand that is only for the languages `own`.
pub(crate) fn inapplicable(what: &str, language: Language, own: &[Language]) -> Diagnostic {
    Diagnostic::error("inapplicable", format!("`{what}` does not apply to {language}"))
        .note(format!("it applies to {}", series(own, "and")))
}

/// What `blue infer` says of a program in ML or Blue.
pub(crate) fn report(source: &Source, language: Language, options: Options, watch: Watch) -> Report {
    report_on(program(source, language, options, &[]), source, options.settings, watch)
}

/// The same for a program that has been made already, or has failed to be.
pub(crate) fn report_on(
    program: Result<Box<dyn Inferable>, Vec<Diagnostic>>,
    source: &Source,
    settings: Settings,
    watch: Watch,
) -> Report {
    match program {
        Ok(program) => inference::report(&*program, source, settings, program.answer(source, settings, ALL, watch)),
        Err(errors) => Report::invalid(settings.system, errors),
    }
}

/// A program in ML, or else in Blue. It is the entries of a dialogue, which begin at `starts`, or a file
/// if there are none. An entry may define again what an earlier one did.
pub(crate) fn program(
    source: &Source,
    language: Language,
    options: Options,
    starts: &[u32],
) -> Result<Box<dyn Inferable>, Vec<Diagnostic>> {
    let is_dialogue = !starts.is_empty();
    if language == Language::Ml {
        return Ok(Box::new(ml_program(options, is_dialogue)?));
    }
    let mut reading = read_entries(source, language, options, starts)?;
    if is_dialogue {
        blue::dialogue::number_hidden_types(&mut reading.program);
    }
    Ok(Box::new(reading))
}

/// A program in ML, unless an option does not apply to it.
pub(crate) fn ml_program(options: Options, is_dialogue: bool) -> Result<ocaml::Program, Vec<Diagnostic>> {
    options.check(Language::Ml).map_err(|refusal| vec![refusal])?;
    let Options { value_restriction, signature: wants_signature, .. } = options;
    let explain = if is_dialogue { hints::explain_entry } else { hints::explain };
    Ok(ocaml::Program { others: None, value_restriction, is_dialogue, wants_signature, explain })
}

/// A program that can name the modules in the directories `includes`. The errors of those that it needs
/// make it invalid.
pub(crate) fn program_among(
    source: &Source,
    language: Language,
    options: Options,
    includes: &[PathBuf],
) -> Result<Box<dyn Inferable>, Vec<Diagnostic>> {
    if includes.is_empty() {
        return program(source, language, options, &[]);
    }
    if language != Language::Ml {
        return Err(vec![inapplicable("-I", language, &[Language::Ml])]);
    }
    let program = ml_program(options, false)?;
    let others = Some(Build::around(source, includes, options.settings.bound)?);
    Ok(Box::new(ocaml::Program { others, ..program }))
}

/// Reads a Blue program.
pub(crate) fn read(source: &Source, language: Language, options: Options) -> Result<Reading, Vec<Diagnostic>> {
    read_entries(source, language, options, &[])
}

fn read_entries(
    source: &Source,
    language: Language,
    options: Options,
    starts: &[u32],
) -> Result<Reading, Vec<Diagnostic>> {
    options.check(language).map_err(|refusal| vec![refusal])?;
    let rules = parser::Rules {
        recursive_types: options.settings.recursive_types,
        subtyping: options.settings.system == System::Sub,
        any_system: options.any_system,
        closed: options.closed,
        ..parser::Rules::default()
    };
    let read_blue = if starts.is_empty() { blue::parse::read } else { blue::parse::read_entries };
    let parsed = read_blue(&source.text, rules);
    let explain = if starts.is_empty() { hints::explain } else { hints::explain_entry };
    let (program, mut errors) = parsed.map_err(|error| vec![explain(source, language, &error)])?;
    let entry = |span: Span| starts.partition_point(|&start| start <= span.start);
    errors.retain(
        |it| !matches!(it.kind, SyntaxErrorKind::Duplicate { first: Some(first), .. } if entry(first) < entry(it.span)),
    );
    let is_lenient = options.lenient && language == Language::Blue;
    let passes = |it: &SyntaxError| it.is_warning() || (is_lenient && !matches!(it.kind, SyntaxErrorKind::Free { .. }));
    Reading::new(source, program, errors, passes)
}
