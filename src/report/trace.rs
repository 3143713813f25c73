//! The solver's work in words.

use blue_typesystems::engine::site::{Name, Names, Site};
use blue_typesystems::engine::watch::{Action, Ending, Event, Mapping, Statistics};
use blue_typesystems::text::Span;
use blue_typesystems::types::{Shape, TypeRef, Types};

use super::{count, quote};
use crate::text::source::{Position, Source};

/// Writes types that share their variables: one text for each, cut to a length that reads.
pub(crate) type WriteTypes<'a> = &'a dyn Fn(&Types, &[TypeRef], &dyn Names) -> Vec<String>;

/// What is being solved: its text, and how its language writes types.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub source: &'a Source,
    pub write_types: WriteTypes<'a>,
}

/// Where an inequality comes from.
pub(super) fn site(source: &Source, names: &dyn Names, site: Site) -> String {
    let position = names.span(site.place()).map(|span| source.position(span.start));
    let quoted = |name: Name| quote(names.reference(name).0);
    let what = match site {
        Site::Use(name, _) => format!("the use of {}", quoted(name)),
        Site::Declaration(name, _) => format!("the declaration of {}", quoted(name)),
        Site::Restriction(name, _) => format!("the value restriction on {}", quoted(name)),
        Site::Partial(..) => "the partial annotation".to_owned(),
        Site::Forall(_) => "the abstract type".to_owned(),
        Site::Given(_) => "the problem".to_owned(),
    };
    match (site, position) {
        (_, None) => what,
        (Site::Given(_), Some(position)) => format!("line {}", position.line),
        (_, Some(position)) => format!("{what} at {}:{}", position.line, position.column),
    }
}

/// The line for an event of a trace.
pub(crate) fn line(subject: Subject, event: &Event, types: &Types, names: &dyn Names) -> Option<String> {
    let write = |roots: &[TypeRef]| (subject.write_types)(types, roots, names);
    Some(match *event {
        Event::Given(given, Mapping { inequality, source, target }) => {
            let from = site(subject.source, names, given);
            match given {
                Site::Restriction(..) => format!(
                    "constraint {inequality}, from {from}: only covariant variables of {} are generic\n",
                    write(&[source])[0]
                ),
                Site::Partial(..) => format!(
                    "constraint {inequality}, from {from}: no quantified variable enters {}\n",
                    write(&[source])[0]
                ),
                _ => {
                    let texts = write(&[source, target]);
                    format!("inequality {inequality}, from {from}: {} <={inequality} {}\n", texts[0], texts[1])
                }
            }
        }
        Event::Step(number, Mapping { inequality, source, target }, action) => {
            let texts = match action {
                Action::SameImage(image) => write(&[source, target, image]),
                _ => write(&[source, target]),
            };
            let words = match action {
                Action::Fixed => "the left has no generic variable, so unify the sides".to_owned(),
                Action::SameImage(_) => {
                    format!("the left already has the image {}, so unify that with the right", texts[2])
                }
                Action::Record => "record the right as the variable's image".to_owned(),
                Action::Decompose => "same constructor, so queue the parts".to_owned(),
                Action::Imitate if matches!(types[target], Shape::Numbered(_)) => {
                    "give the right the left's constructor, and queue the parts".to_owned()
                }
                Action::Imitate => "match the right against the left's constructor, and queue the parts".to_owned(),
            };
            format!("  step {number}: {} <={inequality} {}: {words}\n", texts[0], texts[1])
        }
        Event::NoGrowth(steps) => format!("  after {}, no cycle shows growth\n", count(steps as usize, "step")),
        Event::Solved(steps) => format!("solved after {}: no inequality waits\n", count(steps as usize, "step")),
        _ => return None,
    })
}

/// A line of a proof, which ends with the position of its place if it has one.
pub(crate) struct Line {
    pub text: String,
    pub place: Option<Span>,
}

impl Line {
    pub fn plain(text: impl Into<String>) -> Line {
        Line { text: text.into(), place: None }
    }
}

/// The end of a trace that has these lines.
pub(crate) fn proof(lines: &[Line], position: impl Fn(Span) -> Option<Position>) -> String {
    let line = |Line { text, place }: &Line| match place.and_then(&position) {
        Some(Position { line, column }) => format!("{text} at {line}:{column}\n"),
        None => format!("{text}\n"),
    };
    lines.iter().map(line).collect()
}

/// How a trace ends that did not end in a solution.
pub(crate) fn ending(ending: Ending) -> String {
    match ending {
        Ending::Growth => "refuted: a cycle of images makes a type deeper than itself\n".to_owned(),
        Ending::Clash => "refuted: two types that must be equal cannot be unified\n".to_owned(),
        Ending::Bound(steps) => format!("unknown: the bound is reached after {}\n", count(steps as usize, "step")),
        Ending::Limit | Ending::Interrupted => "unknown: a limit is reached\n".to_owned(),
    }
}

pub(crate) fn statistics(statistics: Statistics) -> String {
    let Statistics { inequalities, steps, nodes, depth } = statistics;
    format!("inequalities: {inequalities}, steps: {steps}, nodes: {nodes}, greatest depth: {depth}")
}
