//! From a source to its report: read, infer, explain.

use blue_typesystems::problem::{Failure, Problem};
use blue_typesystems::term::{BindingId, Name, NameKind, Program};
use blue_typesystems::{Entry, Settings, System, Typing, infer};
use rustc_hash::FxHashSet;

use crate::report::{self, Diagnostic, Explainer, Line, Report, Verdict};
use crate::source::Source;
use crate::syntax::types::TypeWriter;
use crate::syntax::{Objection, What, blue};

/// All that decides the answer for an input.
#[derive(Clone, Copy, Default)]
pub(crate) struct Options {
    pub settings: Settings,
    pub closed: bool,
}

/// A program that was read without error.
pub(crate) struct Reading {
    pub program: Program,
    warnings: Vec<Objection>,
}

pub(crate) fn read(source: &Source, options: Options) -> Result<Reading, Vec<Diagnostic>> {
    let rules = blue::Rules { recursive_types: options.settings.recursive_types, closed: options.closed };
    let (program, objections) =
        blue::read(&source.text, rules).map_err(|error| vec![report::objection(source, &error)])?;
    if objections.iter().all(Objection::is_warning) {
        return Ok(Reading { program, warnings: objections });
    }
    Err(in_order(objections.iter().map(|objection| report::objection(source, objection)).collect()))
}

pub(crate) fn analyse(source: &Source, options: Options) -> Report {
    match read(source, options) {
        Ok(reading) => reading.report(source, options.settings),
        Err(diagnostics) => Report::invalid(options.settings.system, diagnostics),
    }
}

impl Reading {
    pub fn report(&self, source: &Source, settings: Settings) -> Report {
        let (program, system) = (&self.program, settings.system);
        let refused: Vec<Diagnostic> =
            self.refusals(settings).map(|refusal| report::objection(source, &refusal)).collect();
        if !refused.is_empty() {
            return Report::invalid(system, in_order(refused));
        }
        let typing = infer(program, settings);
        // Where free names have one type, an undeclared one is ordinary unless it looks misspelt.
        let applies = |warning: &&Objection| {
            !(system.is_decidable()
                && matches!(warning.what, What::Undeclared { suggestion: None, defined_later: None }))
        };
        let mut diagnostics: Vec<Diagnostic> =
            self.warnings.iter().filter(applies).map(|warning| report::objection(source, warning)).collect();
        diagnostics.extend(self.errors(source, settings, &typing));
        let mut diagnostics = in_order(diagnostics);

        let mut writer = TypeWriter::new(program, &typing.types);
        let mut line = |name: &str, entry: Entry| Line {
            name: name.to_owned(),
            ty: writer.scheme(entry.ty),
            assumes: entry.assumes.map(|failed| program.spelling(failed).to_owned()),
        };
        let mut lines = |entries: &[(Name, Entry)]| {
            entries.iter().map(|&(name, entry)| line(program.spelling(name), entry)).collect()
        };
        let mut free = typing.free.clone();
        free.sort_by_key(|&(name, _)| program.spelling(name));
        let (free, definitions) = (lines(&free), lines(&typing.definitions));
        let process = typing.process.map(|entry| line("-", entry));
        diagnostics.extend(writer.cut.then(|| {
            Diagnostic::warning("types-cut", "the types pass 64 MiB of text, so the later ones are cut short at `…`")
        }));
        Report { system, verdict: verdict(&typing), free, definitions, process, diagnostics }
    }

    /// The declarations of variables, which only ⊢B types soundly.
    fn refusals(&self, settings: Settings) -> impl Iterator<Item = Objection> {
        let bindings = self.program.bindings.iter().filter(move |_| settings.system != System::B);
        bindings.filter_map(|binding| {
            let info = self.program.names[binding.name];
            (info.kind == NameKind::Variable).then(|| *What::DeclaredVariable { binder: info.span }.at(binding.span))
        })
    }

    fn errors(&self, source: &Source, settings: Settings, typing: &Typing) -> Vec<Diagnostic> {
        if typing.failures.is_empty() {
            return Vec::new();
        }
        let remedies = if verdict(typing) == Verdict::Untypable { self.remedies(settings) } else { Vec::new() };
        let mut explainer = Explainer::new(source, &self.program, &typing.types);
        let explain = |failure: &Failure| {
            let accepting = |remedy: &&Remedy| {
                remedy.failing.is_empty() || (remedy.is_complete && !remedy.failing.contains(&failure.definition))
            };
            let whole = remedies.iter().find(|remedy| remedy.failing.is_empty());
            let note = whole.or(remedies.iter().find(accepting)).map(|remedy| {
                format!(
                    "`{}` accepts this {}",
                    remedy.flags,
                    if remedy.failing.is_empty() { "program" } else { "part" }
                )
            });
            explainer.explain(failure).notes(note)
        };
        let mut errors: Vec<Diagnostic> = typing.failures.iter().map(explain).collect();
        errors.extend(typing.cut_short.then(|| {
            Diagnostic::warning("unexamined", "so many definitions are unknown that the rest were not examined")
        }));
        errors
    }

    /// How the program fares under each stronger choice of rules, up to the first that accepts it.
    fn remedies(&self, settings: Settings) -> Vec<Remedy> {
        let stronger = System::ALL
            .into_iter()
            .filter(|&system| system > settings.system && !(settings.recursive_types && !system.is_decidable()));
        let stronger = stronger.map(|system| {
            (format!("--system {}", system.name()), Settings { system, report_groups: false, ..settings })
        });
        let ml_groups =
            settings.report_groups.then(|| ("--groups ml".to_owned(), Settings { report_groups: false, ..settings }));
        let cyclic = (settings.system.is_decidable() && !settings.recursive_types)
            .then(|| ("--rectypes".to_owned(), Settings { recursive_types: true, ..settings }));
        let mut remedies: Vec<Remedy> = Vec::new();
        for (flags, settings) in ml_groups.into_iter().chain(stronger).chain(cyclic) {
            if remedies.last().is_some_and(|remedy| remedy.failing.is_empty())
                || self.refusals(settings).next().is_some()
            {
                continue;
            }
            let typing = infer(&self.program, settings);
            let failing = typing.failures.iter().map(|failure| failure.definition).collect();
            remedies.push(Remedy { flags, failing, is_complete: !typing.cut_short });
        }
        remedies
    }
}

/// Other rules, and the definitions that fail under them.
struct Remedy {
    flags: String,
    failing: FxHashSet<Option<BindingId>>,
    is_complete: bool,
}

pub(crate) fn verdict(typing: &Typing) -> Verdict {
    let of_failure = |failure: &Failure| match failure.problem {
        Problem::TooDeep => Verdict::Invalid,
        ref problem if problem.is_refutation() => Verdict::Untypable,
        _ => Verdict::Unknown,
    };
    typing.failures.iter().map(of_failure).max().unwrap_or(Verdict::Typable)
}

/// In the order of the file, and last those that point at nothing.
fn in_order(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| (diagnostic.place().is_none(), diagnostic.place()));
    diagnostics
}
