//! The answer of inference for an OCaml program.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use blue_typesystems::engine::site::Names;
use blue_typesystems::engine::watch::Watch;
use blue_typesystems::ocaml::error::{Error, ErrorKind, Severity};
use blue_typesystems::ocaml::syntax::{Item, ItemKind, ModuleKind};
use blue_typesystems::ocaml::{Checked, Checker, Definition, File, Listing, Options, UnitId, Units, traced_types};
use blue_typesystems::text::Span;
use blue_typesystems::types::{TypeRef, Types};
use blue_typesystems::{Settings, System, deep};

use super::blame::{self, Circumstances};
use super::check::check_text;
use super::library::Library;
use super::messages;
use super::parse::Text;
use super::project::{Build, is_interface};
use crate::blue::induction;
use crate::inference::{Answer, Failure, Inferable, Outcome, Select, Subject, Trial};
use crate::report::comparison::Kind;
use crate::report::{Diagnostic, Verdict};
use crate::text::source::Source;
use crate::text::{Language, SyntaxError};

/// An OCaml program or interface. It keeps no tree: each answer reads the source again.
pub(crate) struct Program {
    /// The other modules that it can name, besides the library's.
    pub others: Option<Build>,
    pub value_restriction: bool,
    /// Whether its items are the entries of a dialogue.
    pub is_dialogue: bool,
    /// Whether the answer for a typable program has its whole signature.
    pub wants_signature: bool,
    /// Words a syntax error.
    pub explain: fn(&Source, Language, &SyntaxError) -> Diagnostic,
}

impl Program {
    /// Does `job` on the source as OCaml. If that is invalid, does it on the second reading, if there is one.
    pub(super) fn reading<T>(
        source: &Source,
        mut job: impl FnMut(&Text) -> Result<T, Vec<Diagnostic>>,
    ) -> Result<T, Vec<Diagnostic>> {
        job(&Text::plain(&source.text))
            .or_else(|errors| Text::respelt(&source.text).map_or(Err(errors), |text| job(&text)))
    }

    pub(super) fn options(&self, text: &Text, settings: Settings) -> Options {
        let is_dialogue = self.is_dialogue || text.is_transcript;
        Options { settings, value_restriction: self.value_restriction, is_dialogue, ..Options::default() }
    }

    fn units(&self) -> &dyn Units {
        self.others.as_ref().map_or(&Library, |others| others)
    }

    fn checker<'a>(&'a self, options: Options, watch: Watch<'a>) -> Checker<'a> {
        Checker::new(options, self.units(), watch)
    }

    /// Checks a reading of the source, for its errors alone.
    fn errors(&self, source: &Source, text: &Text, options: Options, watch: Watch) -> Result<Checked, Vec<Diagnostic>> {
        self.check(&mut self.checker(options, watch.shortened()), source, text, |_, _| {})
    }

    /// The first error that the value restriction causes in a typable program, as a warning.
    fn restriction_warning(&self, source: &Source, text: &Text, options: Options) -> Option<Diagnostic> {
        let checked =
            self.errors(source, text, Options { value_restriction: true, ..options }, Watch::default()).ok()?;
        let is_of_types = |error: &&Error| {
            messages::verdict(error.kind.severity()) == Verdict::Untypable
                && !matches!(error.kind, ErrorKind::UnguardedRecursion)
        };
        let error = messages::explain(source, checked.errors.iter().find(is_of_types)?, &|unit| self.interface(unit));
        let warning = Diagnostic::warning("value-restriction", format!("OCaml would refuse this: {}", error.message))
            .note("OCaml does not generalise the type of a value that is computed, as `ref []` is")
            .note("`--value-restriction` applies OCaml's rule");
        Some(Diagnostic { labels: error.labels, ..warning })
    }

    fn interface(&self, unit: UnitId) -> Option<Arc<Source>> {
        self.others.as_ref()?.interface_source(unit)
    }

    /// Checks the source, or gives the errors that make it invalid.
    pub(super) fn check(
        &self,
        checker: &mut Checker,
        source: &Source,
        text: &Text,
        visit: impl FnMut(&mut Checker, &Item),
    ) -> Result<Checked, Vec<Diagnostic>> {
        let checked = check_text(checker, text, file(source), visit)
            .map_err(|error| vec![(self.explain)(source, Language::Ml, &error)])?;
        if checked.severity() == Some(Severity::Invalid) {
            return Err(messages::explain_all_among(source, &checked.errors, &|unit| self.interface(unit)));
        }
        Ok(checked)
    }

    fn answer_for(
        &self,
        source: &Source,
        text: &Text,
        settings: Settings,
        select: Select,
        watch: Watch,
    ) -> Result<Answer, Vec<Diagnostic>> {
        let options = self.options(text, settings);
        // A reading that is given up must leave no trace.
        if watch.trace || watch.pictures {
            self.errors(source, text, options, Watch::default())?;
        }
        let (mut checker, mut items) = (self.checker(options, watch.shortened()), Vec::new());
        let Checked { mut errors, cut_short, generalises_expansive, .. } =
            self.check(&mut checker, source, text, |_, item| push_starts(item, &mut items))?;
        let mut warnings = Vec::new();
        if generalises_expansive && errors.is_empty() {
            warnings.extend(self.restriction_warning(source, text, options));
        }
        let mut signature = None;
        if self.wants_signature && errors.is_empty() {
            match checker.signature() {
                Ok(text) => signature = Some(text),
                Err(limit) => errors.push(limit),
            }
        }
        let Listing { values, expressions, types, constructors, is_cut, errors: limits } = checker.listing_as(subject);
        if !limits.is_empty() {
            signature = None;
            errors.extend(limits);
        }
        let failure = |error: &Error| Failure {
            definition: error.definition,
            verdict: messages::verdict(error.kind.severity()),
            ending: error.kind.ending(),
            diagnostic: messages::explain(source, error, &|unit| self.interface(unit)),
            proof: Vec::new(),
        };
        let failures: Vec<Failure> = errors.iter().map(failure).collect();
        let mut subjects = in_order(values, expressions);
        note_failures(&mut subjects, &failures);
        select(&mut subjects);
        let mut answer = Answer {
            judgement: None,
            subjects,
            types,
            constructors,
            items,
            failures,
            warnings,
            lists_expressions: text.has_report_notation || text.is_transcript,
            cut_short,
            is_cut,
            signature,
        };
        // A translation knows no other modules than the library's.
        if induction::is_due(&answer, settings)
            && self.others.is_none()
            && let Ok((translation, _)) = self.translate(source, settings)
            && translation.is_complete
        {
            induction::refute_program(&mut answer, source, &translation.program, settings);
        }
        Ok(answer)
    }
}

impl Inferable for Program {
    fn language(&self) -> Language {
        Language::Ml
    }

    fn answer(
        &self,
        source: &Source,
        settings: Settings,
        select: Select,
        mut watch: Watch,
    ) -> Result<Answer, Vec<Diagnostic>> {
        Program::reading(source, |text| self.answer_for(source, text, settings, select, borrow(&mut watch)))
    }

    fn refusal(&self, source: &Source, settings: Settings) -> Option<Vec<Diagnostic>> {
        let settings = Settings { system: System::ForallB, iterations: None, ..settings };
        Program::reading(source, |text| self.errors(source, text, self.options(text, settings), Watch::default())).err()
    }

    fn trial(&self, source: &Source, settings: Settings, mut watch: Watch) -> Option<Trial> {
        let checked = Program::reading(source, |text| {
            self.errors(source, text, self.options(text, settings), borrow(&mut watch))
        })
        .ok()?;
        let failing = checked.errors.iter().map(|error| error.definition).collect();
        Some(Trial { failing, is_complete: !checked.cut_short })
    }

    fn investigate(&self, source: &Source, settings: Settings, diagnostics: &mut [Diagnostic]) {
        let (options, units, interfaces) =
            (self.options(&Text::plain(&source.text), settings), self.units(), &|unit| self.interface(unit));
        blame::investigate(Circumstances { source, file: file(source), options, units, interfaces }, diagnostics);
    }

    fn write_types(&self, types: &Types, roots: &[TypeRef], names: &dyn Names) -> Vec<String> {
        traced_types(types, roots, names)
    }
}

fn borrow<'a>(watch: &'a mut Watch) -> Watch<'a> {
    let Watch { trace, pictures, statistics, .. } = *watch;
    Watch { listener: watch.listener.as_mut().map(|listener| &mut **listener as _), trace, pictures, statistics }
}

fn file(source: &Source) -> File {
    File { is_interface: is_interface(Path::new(&source.name)), ..File::default() }
}

/// Notes where an item starts, and the items of the structure that it names.
fn push_starts(item: &Item, starts: &mut Vec<u32>) {
    starts.push(item.span.start);
    let ItemKind::Module(binding) = item.kind else { return };
    let mut module = &binding.module;
    while let ModuleKind::Functor(_, inner) | ModuleKind::Constraint(inner, _) = module.kind {
        module = inner;
    }
    if let ModuleKind::Structure(items) = module.kind {
        deep(|| items.iter().for_each(|item| push_starts(item, starts)));
    }
}

fn subject(Definition { name, span, ty, assumes, primitive, shape }: Definition) -> Subject {
    let outcome = ty.map_or(Outcome::Missing, |ty| Outcome::Typed { ty, assumes, shape });
    let (name, kind) = if name.is_empty() { ("-".into(), Kind::Process) } else { (name, Kind::Definition) };
    Subject { name, kind, span, number: None, primitive, outcome }
}

/// Gives each subject without a type the verdict of its definition, if that has failed.
fn note_failures(subjects: &mut [Subject], failures: &[Failure]) {
    let failed: BTreeMap<Span, Verdict> = failures.iter().filter_map(|it| Some((it.definition?, it.verdict))).collect();
    for subject in subjects.iter_mut().filter(|subject| matches!(subject.outcome, Outcome::Missing)) {
        if let Some((definition, &verdict)) = failed.range(..=Span { end: u32::MAX, ..subject.span }).next_back()
            && definition.contains(subject.span)
        {
            subject.outcome = Outcome::Failed(verdict);
        }
    }
}

/// The values in their order, with each expression before the first value that follows it in the text.
fn in_order(values: Vec<Subject>, expressions: Vec<Subject>) -> Vec<Subject> {
    if expressions.is_empty() {
        return values;
    }
    let mut subjects = Vec::with_capacity(values.len() + expressions.len());
    let mut expressions = expressions.into_iter().peekable();
    for value in values {
        while let Some(expression) = expressions.next_if(|expression| expression.span < value.span) {
            subjects.push(expression);
        }
        subjects.push(value);
    }
    subjects.extend(expressions);
    subjects
}
