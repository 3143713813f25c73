//! Mycroft's approximations of the recursive names of a program, beside the solver's answer.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use blue_typesystems::Settings;
use blue_typesystems::engine::site::Names;
use blue_typesystems::engine::watch::{self, Event, Watch};
use blue_typesystems::text::Span;
use blue_typesystems::types::Types;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::inference::{ALL, Answer, Inferable};
use crate::report::approximations::{Approximations, Ending, Sequence};
use crate::report::comparison::Kind;
use crate::report::{Diagnostic, Report, Verdict};
use crate::text::source::Source;

/// The iteration stops once its approximations take this many bytes.
const MOST_BYTES: usize = 16 << 20;

impl Approximations {
    /// Makes at most `most` approximations of each name. `solved` is the answer under `settings`.
    pub fn new(
        source: &Source,
        program: &dyn Inferable,
        settings: Settings,
        solved: Answer,
        most: u32,
    ) -> Result<Approximations, Vec<Diagnostic>> {
        let solver = solver_verdicts(&solved);
        let (mut sequences, mut bytes) = (BTreeMap::<Span, Sequence>::new(), 0);
        let mut listener = |event: &Event, types: &Types, names: &dyn Names| {
            let (Event::Approximation(name, ..) | Event::Converged(name) | Event::Abandoned(name, _)) = *event else {
                return ControlFlow::Continue(());
            };
            let (name, span) = names.reference(name);
            if !source.spells(span, name) {
                return ControlFlow::Continue(());
            }
            let sequence = sequences.entry(span).or_insert_with(|| Sequence {
                name: name.to_owned(),
                span,
                types: vec!["'a".to_owned()],
                ending: Ending::TooLarge,
                solver: solver(span),
            });
            match *event {
                Event::Approximation(_, round, ty) => {
                    let text = program.write_scheme(types, ty, names);
                    bytes += text.len() + size_of::<String>();
                    // A definition that is typed again starts again from round 1.
                    sequence.types.truncate(round as usize);
                    sequence.types.push(text);
                }
                Event::Converged(_) => sequence.ending = Ending::Converged,
                Event::Abandoned(_, watch::Ending::Bound(_)) => sequence.ending = Ending::CutOff,
                Event::Abandoned(_, watch::Ending::Clash | watch::Ending::Growth) => sequence.ending = Ending::Refuted,
                _ => sequence.ending = Ending::TooLarge,
            }
            if bytes > MOST_BYTES { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let iterating = Settings { iterations: Some(most), ..settings };
        let watch = Watch { listener: Some(&mut listener), ..Watch::default() };
        let iterated = program.answer(source, iterating, ALL, watch)?;
        Ok(Approximations {
            sequences: sequences.into_values().collect(),
            iteration: Report {
                diagnostics: Vec::new(),
                ..iterated.report_without_remedies(program.language(), iterating)
            },
            solver: solved.report(program, source, settings),
        })
    }
}

/// The verdict on the top-level group or process that binds the name at a place. A free name has the program's.
fn solver_verdicts(answer: &Answer) -> impl Fn(Span) -> Verdict + use<> {
    let (whole, starts) = (answer.verdict(), answer.items.clone());
    let item = move |span: Span| starts.partition_point(|&start| start <= span.start);
    let free = answer.subjects.iter().filter(|subject| subject.kind == Kind::Free);
    let free: FxHashSet<Span> = free.map(|subject| subject.span).collect();
    let mut failed: FxHashMap<usize, Verdict> = FxHashMap::default();
    for failure in &answer.failures {
        let place = failure.definition.or(failure.diagnostic.place()).unwrap_or_default();
        let verdict = failed.entry(item(place)).or_insert(Verdict::Typable);
        *verdict = failure.verdict.max(*verdict);
    }
    let last_examined = if answer.cut_short { failed.keys().max().copied() } else { None };
    move |span| match item(span) {
        _ if free.contains(&span) => whole,
        item if last_examined.is_some_and(|last| item > last) => Verdict::Unknown,
        item => failed.get(&item).copied().unwrap_or(Verdict::Typable),
    }
}
