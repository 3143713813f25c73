//! Mycroft's approximations of the recursive names of a program, beside the solver's answer.

use std::ops::ControlFlow;

use blue_typesystems::blue::error::TypeError;
use blue_typesystems::blue::term::{Name, NameKind, Program};
use blue_typesystems::engine::site::Names;
use blue_typesystems::engine::watch::{self, Event, Watch};
use blue_typesystems::types::Types;
use blue_typesystems::{Settings, Typing};
use rustc_hash::FxHashMap;

use super::verdict_of;
use crate::blue::Reading;
use crate::blue::messages::Explainer;
use crate::report::approximations::{Approximations, Ending, Sequence};
use crate::report::{Report, Verdict};
use crate::text::source::Source;
use crate::text::types::TypeWriter;

/// The iteration stops once its approximations take this many bytes.
const MOST_BYTES: usize = 16 << 20;

impl Approximations {
    /// Makes at most `most` approximations of each name. `solved` is the typing under `settings`.
    pub fn new(source: &Source, reading: &Reading, settings: Settings, solved: &Typing, most: u32) -> Approximations {
        let program = &reading.program;
        let explainer = Explainer::new(source, program, reading.interface.as_ref(), &solved.types);
        let solver = solver_verdicts(program, solved, reading.verdict(solved));
        let start = |name: Name| Sequence {
            name: program.spelling(name).to_owned(),
            span: program.names[name].span,
            types: vec!["'a".to_owned()],
            ending: Ending::TooLarge,
            solver: solver(name),
        };
        let (mut sequences, mut bytes) = (FxHashMap::<Name, Sequence>::default(), 0);
        let mut listener = |event: &Event, types: &Types, _: &dyn Names| {
            let (name, ending) = match *event {
                Event::Approximation(name, _, ty) => {
                    let text = TypeWriter::new(program, types, reading.language()).scheme(ty);
                    bytes += text.len() + size_of::<String>();
                    sequences.entry(name).or_insert_with(|| start(name)).types.push(text);
                    return if bytes > MOST_BYTES { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
                }
                Event::Converged(name) => (name, Ending::Converged),
                Event::Abandoned(name, watch::Ending::Bound(_)) => (name, Ending::CutOff),
                Event::Abandoned(name, watch::Ending::Clash | watch::Ending::Growth) => (name, Ending::Refuted),
                Event::Abandoned(name, _) => (name, Ending::TooLarge),
                _ => return ControlFlow::Continue(()),
            };
            sequences.entry(name).or_insert_with(|| start(name)).ending = ending;
            ControlFlow::Continue(())
        };
        let iterating = Settings { iterations: Some(most), ..settings };
        let iterated = reading.infer_watched(iterating, Watch { listener: Some(&mut listener), ..Watch::default() });
        sequences.retain(|&name, _| explainer.is_written(name));
        let mut sequences: Vec<Sequence> = sequences.into_values().collect();
        sequences.sort_by_key(|sequence| sequence.span);
        let iteration = Report { diagnostics: Vec::new(), ..reading.report_of(source, iterating, &iterated) };
        Approximations { sequences, iteration, solver: reading.report_of(source, settings, solved) }
    }
}

/// The verdict on the top-level group or process that binds a name. A free name has the program's.
fn solver_verdicts(program: &Program, typing: &Typing, whole: Verdict) -> impl Fn(Name) -> Verdict {
    let heads = program.groups.iter().filter_map(|group| group.bindings.iter().next());
    let process = program.process.map(|process| program.spans[process].start);
    let mut starts: Vec<u32> = heads.map(|head| program.bindings[head].span.start).chain(process).collect();
    starts.sort_unstable();
    let item = move |offset: u32| starts.partition_point(|&start| start <= offset);
    let place = |error: &TypeError| error.definition.map(|binding| program.bindings[binding].span.start).or(process);
    let mut failed: FxHashMap<usize, Verdict> = FxHashMap::default();
    for error in &typing.errors {
        let verdict = failed.entry(item(place(error).unwrap_or(0))).or_insert(Verdict::Typable);
        *verdict = verdict_of(error).max(*verdict);
    }
    let examined = failed.keys().max().copied().filter(|_| typing.cut_short).unwrap_or(usize::MAX);
    move |name| match (program.names[name].kind, item(program.names[name].span.start)) {
        (NameKind::Free, _) => whole,
        (_, item) if item > examined => Verdict::Unknown,
        (_, item) => failed.get(&item).copied().unwrap_or(Verdict::Typable),
    }
}
