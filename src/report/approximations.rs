//! Mycroft's approximations, as text and as JSON.

use std::fmt::Write;

use blue_typesystems::text::Span;
use serde::Serialize;

use super::json::{self, Inferred};
use super::{Report, Verdict, quote};
use crate::text::source::Source;

/// Why the approximations of a name end.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    Converged,
    CutOff,
    /// There is no next one.
    Refuted,
    TooLarge,
}

/// The approximations of one name.
pub(crate) struct Sequence {
    pub name: String,
    pub span: Span,
    /// From approximation 0.
    pub types: Vec<String>,
    pub ending: Ending,
    /// The solver's verdict on the item that holds the name.
    pub solver: Verdict,
}

pub(crate) struct Approximations {
    pub sequences: Vec<Sequence>,
    /// The typing that the iteration ends in.
    pub iteration: Report,
    pub solver: Report,
}

pub(crate) fn text(source: &Source, approximations: &Approximations) -> String {
    let mut out = String::new();
    for Sequence { name, span, types, ending, solver } in &approximations.sequences {
        let (place, last) = (source.position(span.start), types.len() - 1);
        _ = writeln!(out, "{} at {}:{}", quote(name), place.line, place.column);
        let digits = last.to_string().len();
        for (number, ty) in types.iter().enumerate() {
            _ = writeln!(out, "  {number:>digits$}  {ty}");
        }
        let ending = match ending {
            Ending::Converged => format!("converged: approximation {} would be the same", last + 1),
            Ending::Refuted => format!("refuted: approximation {} does not exist", last + 1),
            Ending::CutOff => format!("cut off at {last}"),
            Ending::TooLarge => format!("cut off at {last} by the size limit"),
        };
        _ = writeln!(out, "  {ending}; the solver says {}\n", solver.name());
    }
    if approximations.sequences.is_empty() {
        out.push_str("no recursive name has approximations\n");
    }
    if approximations.sequences.iter().any(|sequence| matches!(sequence.ending, Ending::CutOff | Ending::TooLarge)) {
        out.push_str("a cut-off cannot tell \"untypable\" from \"not yet\"\n");
    }
    let [iteration, solver] = [&approximations.iteration, &approximations.solver].map(|report| report.verdict.name());
    out + &format!("the program in m: {iteration} by iteration, {solver} by the solver\n")
}

#[derive(Serialize)]
struct Document<'a> {
    verdict: &'static str,
    names: Vec<Named<'a>>,
    iteration: Inferred<'a>,
    solver: Inferred<'a>,
}

#[derive(Serialize)]
struct Named<'a> {
    name: &'a str,
    line: usize,
    column: usize,
    approximations: &'a [String],
    ending: &'static str,
    solver: &'static str,
}

pub(crate) fn json(source: &Source, approximations: &Approximations) -> String {
    let Approximations { sequences, iteration, solver } = approximations;
    let names = sequences.iter().map(|sequence| {
        let place = source.position(sequence.span.start);
        Named {
            name: &sequence.name,
            line: place.line,
            column: place.column,
            approximations: &sequence.types,
            ending: match sequence.ending {
                Ending::Converged => "converged",
                Ending::Refuted => "refuted",
                Ending::CutOff => "cut-off",
                Ending::TooLarge => "too-large",
            },
            solver: sequence.solver.name(),
        }
    });
    let verdict = solver.verdict.name();
    let [iteration, solver] = [iteration, solver].map(|report| json::inferred(source, report));
    json::line(source, Document { verdict, names: names.collect(), iteration, solver })
}
