//! What Blue and OCaml have in common: a program that the engine types under any rules, and its answer.
//! `infer`, `compare` and the REPL see no more of either language.

mod answer;
mod remedies;

use std::ops::ControlFlow;

use blue_typesystems::engine::site::Names;
use blue_typesystems::engine::watch::{Event, Watch};
use blue_typesystems::text::Span;
use blue_typesystems::types::{TypeRef, Types};
use blue_typesystems::{Settings, System};

pub(crate) use self::answer::{Answer, Failure, Outcome, Subject};
pub(crate) use self::remedies::Trial;
use crate::report::{Diagnostic, Report, Verdict};
use crate::text::Language;
use crate::text::source::Source;

/// Drops and reorders the subjects of an answer. Weak variables are numbered in the order that it leaves.
pub(crate) type Select<'a> = &'a dyn Fn(&mut Vec<Subject>);

/// Keeps every subject.
pub(crate) const ALL: Select = &|_| {};

/// A program that the engine types. Each method takes the source that it was made from.
pub(crate) trait Inferable {
    fn language(&self) -> Language;

    /// Types it, or gives the errors that make it invalid under these rules.
    fn answer(
        &self,
        source: &Source,
        settings: Settings,
        select: Select,
        watch: Watch,
    ) -> Result<Answer, Vec<Diagnostic>>;

    /// The errors that make it invalid under these rules, found without the solver.
    fn refusal(&self, source: &Source, settings: Settings) -> Option<Vec<Diagnostic>>;

    /// Finds only which definitions fail. Gives `None` if the rules do not apply to it.
    fn trial(&self, source: &Source, settings: Settings, watch: Watch) -> Option<Trial>;

    /// Points its errors at their likeliest causes, and adds the fixes that work.
    fn investigate(&self, source: &Source, settings: Settings, diagnostics: &mut [Diagnostic]);

    /// The warnings that need no inference.
    fn warnings(&self, _source: &Source, _system: System) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// May leave out what bears neither on the new text nor on a name with a weak type.
    fn narrow(&mut self, _is_new: &dyn Fn(Span) -> bool, _is_weak: &dyn Fn(Span) -> bool) {}

    /// Writes the types of an event, which share their variables.
    fn write_types(&self, types: &Types, roots: &[TypeRef], names: &dyn Names) -> Vec<String>;

    /// Writes a scheme of an event.
    fn write_scheme(&self, types: &Types, root: TypeRef, names: &dyn Names) -> String {
        self.write_types(types, &[root], names).concat()
    }
}

/// What `blue infer` shows for an answer, or for the errors that make the program invalid.
pub(crate) fn report(
    program: &dyn Inferable,
    source: &Source,
    settings: Settings,
    answer: Result<Answer, Vec<Diagnostic>>,
) -> Report {
    let mut report = match answer {
        Ok(answer) => answer.report(program, source, settings),
        Err(errors) => Report::invalid(settings.system, errors),
    };
    if matches!(report.verdict, Verdict::Untypable | Verdict::Invalid) {
        program.investigate(source, settings, &mut report.diagnostics);
    }
    report
}

/// Runs the engine under `watch`, and stops it at its first event after `must_stop` holds.
pub(crate) fn until<R>(must_stop: &dyn Fn() -> bool, watch: Watch, run: impl FnOnce(Watch) -> R) -> R {
    let Watch { mut listener, trace, pictures, statistics } = watch;
    let mut listener = |event: &Event, types: &Types, names: &dyn Names| match &mut listener {
        _ if must_stop() => ControlFlow::Break(()),
        Some(listener) => listener(event, types, names),
        None => ControlFlow::Continue(()),
    };
    run(Watch { listener: Some(&mut listener), trace, pictures, statistics })
}
