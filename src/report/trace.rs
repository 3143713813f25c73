//! The solver's work in words.

use blue_typesystems::blue::problem::{Problem, Site};
use blue_typesystems::blue::term::Program;
use blue_typesystems::engine::watch::{Action, Event, Mapping, Statistics};
use blue_typesystems::types::{Shape, Types};

use super::{count, quote};
use crate::text::Language;
use crate::text::source::Source;
use crate::text::types::TypeWriter;

/// Where an inequality comes from.
pub(super) fn site(source: &Source, program: &Program, site: Site) -> String {
    let place = source.position(program.spans[site.term(program)].start);
    let what = match site {
        Site::Use(name, _) => format!("the use of {}", quote(program.spelling(name))),
        Site::Declaration(name, _) => format!("the declaration of {}", quote(program.spelling(name))),
        Site::Restriction(name, _) => format!("the value restriction on {}", quote(program.spelling(name))),
        Site::Partial(..) => "the partial annotation".to_owned(),
        Site::Forall(_) => "the abstract type".to_owned(),
        Site::Given(_) => return format!("line {}", place.line),
    };
    format!("{what} at {}:{}", place.line, place.column)
}

/// The line for an event of a trace.
pub(crate) fn line(
    source: &Source,
    program: &Program,
    language: Language,
    event: &Event,
    types: &Types,
) -> Option<String> {
    let mut writer = TypeWriter::new(program, types, language);
    Some(match *event {
        Event::Given(place @ Site::Restriction(..), Mapping { inequality, source: ty, .. }) => {
            format!(
                "constraint {inequality}, from {}: only covariant variables of {} are generic\n",
                site(source, program, place),
                writer.together([ty])[0]
            )
        }
        Event::Given(place @ Site::Partial(..), Mapping { inequality, source: ty, .. }) => {
            format!(
                "constraint {inequality}, from {}: no quantified variable enters {}\n",
                site(source, program, place),
                writer.together([ty])[0]
            )
        }
        Event::Given(place, Mapping { inequality, source: general, target }) => {
            let [general, instance] = writer.together([general, target]);
            format!(
                "inequality {inequality}, from {}: {general} <={inequality} {instance}\n",
                site(source, program, place)
            )
        }
        Event::Step(number, Mapping { inequality, source, target }, action) => {
            let [general, instance] = writer.together([source, target]);
            let words = match action {
                Action::Fixed => "the left has no generic variable, so unify the sides".to_owned(),
                Action::SameImage(image) => {
                    format!("the left already has the image {}, so unify that with the right", writer.brief(image))
                }
                Action::Record => "record the right as the variable's image".to_owned(),
                Action::Decompose => "same constructor, so queue the parts".to_owned(),
                Action::Imitate if matches!(types[target], Shape::Numbered(_)) => {
                    "give the right the left's constructor, and queue the parts".to_owned()
                }
                Action::Imitate => "match the right against the left's constructor, and queue the parts".to_owned(),
            };
            format!("  step {number}: {general} <={inequality} {instance}: {words}\n")
        }
        Event::NoGrowth(steps) => format!("  after {}, no cycle shows growth\n", count(steps as usize, "step")),
        Event::Solved(steps) => format!("solved after {}: no inequality waits\n", count(steps as usize, "step")),
        _ => return None,
    })
}

/// How a trace ends that did not end in a solution.
pub(crate) fn ending(problem: &Problem) -> String {
    match problem {
        Problem::Growth(_) => "refuted: a cycle of images makes a type deeper than itself\n".to_owned(),
        Problem::Undecided(undecided) => {
            format!("unknown: the bound is reached after {}\n", count(undecided.steps as usize, "step"))
        }
        problem if problem.is_refutation() => "refuted: two types that must be equal cannot be unified\n".to_owned(),
        _ => "unknown: a limit is reached\n".to_owned(),
    }
}

pub(crate) fn statistics(statistics: Statistics) -> String {
    let Statistics { inequalities, steps, nodes, depth } = statistics;
    format!("inequalities: {inequalities}, steps: {steps}, nodes: {nodes}, greatest depth: {depth}")
}
