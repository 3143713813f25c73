//! The answer of inference for a Blue program.

use blue_typesystems::blue::error::TypeError;
use blue_typesystems::blue::term::{Name, Program};
use blue_typesystems::engine::site::Names;
use blue_typesystems::engine::watch::Watch;
use blue_typesystems::text::Span;
use blue_typesystems::types::{TypeRef, Types};
use blue_typesystems::{Entry, Settings, System, Typing};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::judgement::missing_names;
use super::messages::{self, Explainer};
use super::{Reading, blame, dialogue, induction};
use crate::inference::{Answer, Failure, Inferable, Outcome, Select, Subject, Trial};
use crate::report::comparison::Kind;
use crate::report::{self, Diagnostic};
use crate::text::Language;
use crate::text::source::Source;
use crate::text::types::{TypeWriter, for_watching};

impl Inferable for Reading {
    fn language(&self) -> Language {
        Language::Blue
    }

    fn answer(
        &self,
        source: &Source,
        settings: Settings,
        select: Select,
        watch: Watch,
    ) -> Result<Answer, Vec<Diagnostic>> {
        if let Some(errors) = self.refusal(source, settings) {
            return Err(errors);
        }
        // A typing always has the shapes of its subjects.
        let mut typing = self.infer_watched(Settings { detail: false, ..settings }, watch);
        let mut answer = self.answer_of(source, settings, &typing, select);
        if induction::is_due(&answer, settings) {
            induction::refute_program(&mut answer, source, &self.program, settings);
        }
        Ok(Answer { types: std::mem::take(&mut typing.types), items: item_starts(&self.program), ..answer })
    }

    fn refusal(&self, source: &Source, settings: Settings) -> Option<Vec<Diagnostic>> {
        self.refuse(source, settings).map(|report| report.diagnostics)
    }

    fn trial(&self, _: &Source, settings: Settings, watch: Watch) -> Option<Trial> {
        if self.declared_variables(settings).next().is_some() || missing_names(&self.program).next().is_some() {
            return None;
        }
        let typing = self.infer_watched(settings, watch);
        let failing = typing.errors.iter().map(|error| definition_of(&self.program, error)).collect();
        Some(Trial { failing, is_complete: !typing.cut_short })
    }

    fn investigate(&self, source: &Source, settings: Settings, diagnostics: &mut [Diagnostic]) {
        blame::investigate(self, source, settings, diagnostics);
    }

    fn warnings(&self, source: &Source, system: System) -> Vec<Diagnostic> {
        Reading::warnings(self, source, system)
    }

    fn narrow(&mut self, is_new: &dyn Fn(Span) -> bool, is_weak: &dyn Fn(Span) -> bool) {
        // A type that hides another needs no shared name to have an effect.
        let has_new_type = self.program.notation.constructors.iter().filter_map(|it| it.span).any(is_new);
        if !has_new_type {
            dialogue::keep_related(&mut self.program, |span| is_new(span) || is_weak(span));
        }
    }

    fn write_types(&self, types: &Types, roots: &[TypeRef], names: &dyn Names) -> Vec<String> {
        for_watching(&self.program, Language::Blue)(types, roots, names)
    }

    fn write_scheme(&self, types: &Types, root: TypeRef, _: &dyn Names) -> String {
        TypeWriter::new(&self.program, types, Language::Blue).scheme(root)
    }
}

impl Reading {
    /// A typing in words. The nodes of its shapes stay in the typing.
    pub(super) fn answer_of(&self, source: &Source, settings: Settings, typing: &Typing, select: Select) -> Answer {
        let program = &self.program;
        let mut subjects = self.subjects();
        select(&mut subjects);

        let mut entries: IndexVec<Name, Option<Entry>> = index_vec![None; program.names.len()];
        typing.free.iter().chain(&typing.definitions).for_each(|&(name, entry)| entries[name] = Some(entry));
        let name_of = |error: &TypeError| error.definition.map(|binding| program.bindings[binding].name);
        let failed: FxHashMap<_, _> = typing.errors.iter().map(|it| (name_of(it), self.verdict_of(it))).collect();
        let mut writer = TypeWriter::new(program, &typing.types, Language::Blue);
        for subject in &mut subjects {
            subject.outcome = match subject.number.map_or(typing.process, |name| entries[name]) {
                Some(Entry { ty, assumes }) => Outcome::Typed {
                    ty: writer.scheme(ty).into(),
                    assumes: assumes.map(|failed| program.spelling(failed).to_owned()),
                    shape: Some(ty),
                },
                None => failed.get(&subject.number).map_or(Outcome::Missing, |&verdict| Outcome::Failed(verdict)),
            };
        }

        let mut warnings = Reading::warnings(self, source, settings.system);
        warnings.extend(typing.lost_results.iter().map(|&term| report::subtype::lost_result(program.spans[term])));
        warnings.extend(messages::coarse_types(program, &typing.coarse));
        let failures = self.failures(source, typing);
        let mut answer = Answer {
            subjects,
            failures,
            warnings,
            cut_short: typing.cut_short,
            is_cut: writer.cut,
            ..Answer::default()
        };
        if let Some(judgement) = &program.judgement {
            self.judge(judgement, source, settings, &mut answer);
        }
        answer
    }

    /// The free names by name, the definitions in order, then the process. None has a type yet.
    fn subjects(&self) -> Vec<Subject> {
        let program = &self.program;
        let subject = |number: Option<Name>, kind: Kind, span: Span| {
            let name = match number {
                Some(name) if kind != Kind::Process => program.spelling(name),
                _ => "-",
            };
            Subject { name: name.into(), kind, span, number, primitive: None, outcome: Outcome::Missing }
        };
        let named = |name: Name, kind: Kind| subject(Some(name), kind, program.names[name].span);
        let mut free = program.free.clone();
        // A judgement states its context, so the answer does not repeat that.
        if let Some(judgement) = &program.judgement {
            free.retain(|&name| !judgement.span.contains(program.names[name].span));
        }
        free.sort_by_key(|&name| program.spelling(name));
        let mut subjects = Vec::with_capacity(free.len() + program.groups.len() + 1);
        subjects.extend(free.into_iter().map(|name| named(name, Kind::Free)));
        for name in program.definitions().map(|binding| program.bindings[binding].name) {
            // In a dialogue, each process but the last is defined under an empty name.
            subjects
                .push(named(name, if program.spelling(name).is_empty() { Kind::Process } else { Kind::Definition }));
        }
        subjects.extend(program.process.map(|process| subject(None, Kind::Process, program.spans[process])));
        subjects
    }

    fn failures(&self, source: &Source, typing: &Typing) -> Vec<Failure> {
        if typing.errors.is_empty() {
            return Vec::new();
        }
        let mut explainer = Explainer::new(source, &self.program, &typing.types);
        let failure = |error: &TypeError| Failure {
            definition: definition_of(&self.program, error),
            verdict: self.verdict_of(error),
            ending: error.kind.ending(),
            diagnostic: explainer.explain(error),
            proof: Vec::new(),
        };
        typing.errors.iter().map(failure).collect()
    }
}

/// The place of the definition or the process that an error is in.
fn definition_of(program: &Program, error: &TypeError) -> Option<Span> {
    let definition = error.definition.map(|binding| program.bindings[binding].span);
    definition.or(program.process.map(|process| program.spans[process]))
}

fn item_starts(program: &Program) -> Vec<u32> {
    let heads = program.groups.iter().filter_map(|group| group.bindings.iter().next());
    let process = program.process.map(|process| program.spans[process].start);
    let mut starts: Vec<u32> = heads.map(|head| program.bindings[head].span.start).chain(process).collect();
    starts.sort_unstable();
    starts
}
