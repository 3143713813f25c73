//! The answer of inference under one choice of rules.

use blue_typesystems::Settings;
use blue_typesystems::engine::site::Name;
use blue_typesystems::engine::watch::Ending;
use blue_typesystems::notation::Constructor;
use blue_typesystems::text::Span;
use blue_typesystems::types::{TypeRef, Types};
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::Inferable;
use super::remedies::Remedies;
use crate::report::comparison::Kind;
use crate::report::{self, Diagnostic, Judged, Line, Report, Verdict, in_order, trace};
use crate::text::Language;
use crate::text::source::{Position, Source};
use crate::text::types::last_ml_word;

/// A name, or a process, that an answer lists.
pub(crate) struct Subject {
    /// `-` for a process.
    pub name: SmolStr,
    pub kind: Kind,
    pub span: Span,
    /// The engine's number for it, in a language whose numbers last through the whole program.
    pub number: Option<Name>,
    /// The primitive of an `external`, as written.
    pub primitive: Option<String>,
    pub outcome: Outcome,
}

/// What the rules say of a subject.
pub(crate) enum Outcome {
    Typed {
        ty: SmolStr,
        /// A failed name that was taken to have any type.
        assumes: Option<String>,
        /// The type in [`Answer::types`]. It is always there if the settings ask for detail.
        shape: Option<TypeRef>,
    },
    Failed(Verdict),
    /// A failure elsewhere leaves it without a type.
    Missing,
}

/// A type error, or a limit that was reached.
pub(crate) struct Failure {
    /// The top-level definition or process that it leaves without a type.
    pub definition: Option<Span>,
    pub verdict: Verdict,
    pub ending: Ending,
    pub diagnostic: Diagnostic,
    /// The lemmas, if an induction has refuted it.
    pub proof: Vec<trace::Line>,
}

impl Failure {
    /// How its trace ends.
    pub fn end_of_trace(&self, position: impl Fn(Span) -> Option<Position>) -> String {
        if self.proof.is_empty() { trace::ending(self.ending) } else { trace::proof(&self.proof, position) }
    }
}

#[derive(Default)]
pub(crate) struct Answer {
    /// Unless they are selected: the free names by name, then the definitions and processes in order.
    pub subjects: Vec<Subject>,
    /// The nodes of the subjects' shapes.
    pub types: Types,
    /// The names of the constructors in the shapes, if another answer may have other numbers for them.
    pub constructors: Vec<(Constructor, String)>,
    /// Where each top-level group or process starts, in order.
    pub items: Vec<u32>,
    pub failures: Vec<Failure>,
    pub warnings: Vec<Diagnostic>,
    /// Whether the engine gave up so often that it left definitions unexamined.
    pub cut_short: bool,
    /// Whether some type was cut short.
    pub is_cut: bool,
    /// Whether the report on an OCaml program lists its expressions, as a toplevel does.
    pub lists_expressions: bool,
    /// The whole signature of an OCaml program, if it is asked for.
    pub signature: Option<String>,
    pub judgement: Option<Judged>,
}

impl Subject {
    /// Its line in a report, if it has a type.
    pub fn into_line(self) -> Option<Line> {
        let Outcome::Typed { ty, assumes, .. } = self.outcome else { return None };
        Some(Line { name: self.name, ty, assumes, primitive: self.primitive })
    }
}

impl Answer {
    pub fn verdict(&self) -> Verdict {
        self.failures.iter().map(|failure| failure.verdict).max().unwrap_or(Verdict::Typable)
    }

    /// How each of the solver's runs ended that found no solution.
    pub fn endings(&self, source: &Source) -> String {
        self.failures.iter().map(|failure| failure.end_of_trace(|span| Some(source.position(span.start)))).collect()
    }

    /// Adds to each error the stronger rules that accept its definition. `must_stop` ends the search for them.
    pub fn note_remedies(
        &mut self,
        program: &dyn Inferable,
        source: &Source,
        settings: Settings,
        must_stop: &dyn Fn() -> bool,
    ) {
        if self.verdict() == Verdict::Untypable {
            let remedies = Remedies::find(program, source, settings, must_stop);
            for failure in &mut self.failures {
                let note = remedies.note(failure.definition);
                failure.diagnostic.is_blameless = note.is_some() || !failure.proof.is_empty();
                failure.diagnostic.notes.extend(note);
            }
        }
    }

    /// Takes out the errors and the warnings, in the order of the file.
    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        let mut diagnostics = std::mem::take(&mut self.warnings);
        diagnostics.extend(self.failures.drain(..).map(|failure| failure.diagnostic));
        if self.cut_short {
            let message = "so many definitions failed that the rest were not examined";
            diagnostics.push(Diagnostic::warning("unexamined", message));
        }
        in_order(diagnostics)
    }

    /// What `blue infer` shows.
    pub fn report(mut self, program: &dyn Inferable, source: &Source, settings: Settings) -> Report {
        self.note_remedies(program, source, settings, &|| false);
        self.report_without_remedies(program.language(), settings)
    }

    /// The same, without trying other rules.
    pub fn report_without_remedies(mut self, language: Language, settings: Settings) -> Report {
        let verdict = self.verdict();
        let mut diagnostics = self.take_diagnostics();
        if self.is_cut {
            diagnostics.push(report::types_cut());
        }
        let mut subjects = self.subjects;
        if language == Language::Ml {
            keep_signature(&mut subjects, self.lists_expressions);
        }
        let process = subjects.pop_if(|last| last.kind == Kind::Process).and_then(Subject::into_line);
        if self.lists_expressions {
            // `-` would be the operator.
            subjects.iter_mut().filter(|it| it.kind == Kind::Process).for_each(|it| it.name = SmolStr::default());
        }
        let free = subjects.partition_point(|subject| subject.kind == Kind::Free);
        let free = subjects.drain(..free).filter_map(Subject::into_line).collect();
        let definitions = subjects.into_iter().filter_map(Subject::into_line).collect();
        let (system, signature, judgement) = (settings.system, self.signature, self.judgement);
        Report { language, system, verdict, free, definitions, process, signature, judgement, diagnostics }
    }
}

/// As in OCaml, a file's expressions are no part of its signature. Nor is a type that rests on a failed
/// value which a later one hides, as its remark would name the wrong one.
fn keep_signature(subjects: &mut Vec<Subject>, lists_expressions: bool) {
    let failed = subjects.iter().filter(|subject| !matches!(subject.outcome, Outcome::Typed { .. }));
    let failed: FxHashSet<String> = failed.map(|subject| last_ml_word(&subject.name).to_owned()).collect();
    subjects.retain(|subject| match &subject.outcome {
        _ if subject.kind == Kind::Process => lists_expressions,
        Outcome::Typed { assumes: Some(name), .. } => failed.contains(last_ml_word(name)),
        _ => true,
    });
}
