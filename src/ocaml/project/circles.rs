//! Circles of modules. An interface cannot need itself, and implementations must have an order to run in.

use std::collections::VecDeque;

use blue_typesystems::engine::components::Adjacency;
use blue_typesystems::ocaml::UnitId;
use blue_typesystems::text::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Build;
use super::schedule::Job;
use crate::report::Diagnostic;

/// The places of a circle are shown up to this many.
const MOST_PLACES: usize = 8;

/// A job that names the unit of the next link, at this place.
type Link = (Job, Option<Span>);

impl Build {
    /// An error for each tangle among the files of `jobs`, with the job that it is shown for.
    pub(super) fn circles(&self, jobs: &[Job]) -> Vec<(Job, Diagnostic)> {
        let is_implementation = |job: &Job| match job {
            Job::Interface(unit) => self.project.units[*unit].interface.is_none(),
            Job::Implementation(_) => true,
        };
        let interfaces = jobs.iter().copied().filter(|job| matches!(job, Job::Interface(_))).collect();
        let implementations = jobs.iter().copied().filter(is_implementation).collect();
        let mut tangled = FxHashSet::default();
        let circles = [interfaces, implementations].map(|jobs: Vec<Job>| self.shortest_circles(&jobs, &mut tangled));
        circles.iter().flatten().map(|circle| (circle[0].0, self.explain_circle(circle))).collect()
    }

    /// For each set of `jobs` that all need each other, the shortest circle through the first of them.
    /// A set is left out if it has a unit that is `tangled` already.
    fn shortest_circles(&self, jobs: &[Job], tangled: &mut FxHashSet<UnitId>) -> Vec<Vec<Link>> {
        let positions: FxHashMap<UnitId, u32> = jobs.iter().zip(0..).map(|(job, at)| (job.unit(), at)).collect();
        let mut edges = Vec::new();
        for (&job, from) in jobs.iter().zip(0..) {
            let uses = self.found(job).into_iter().flat_map(|found| &found.uses);
            edges.extend(uses.filter_map(|(unit, span)| Some((from, (*positions.get(unit)?, *span)))));
        }
        let graph = Adjacency::new(jobs.len(), edges.into_iter());
        let component = graph.components(|(to, _)| to);
        let known = jobs.iter().zip(&component).filter(|(job, _)| tangled.contains(&job.unit()));
        let mut done: FxHashSet<u32> = known.map(|(_, &component)| component).collect();
        let mut circles = Vec::new();
        for start in (0..jobs.len() as u32).filter(|&start| done.insert(component[start as usize])) {
            let (mut reached_by, mut waiting) = (FxHashMap::default(), VecDeque::from([start]));
            while let Some(from) = waiting.pop_front() {
                for &(to, span) in graph.from(from) {
                    if component[to as usize] == component[start as usize] && !reached_by.contains_key(&to) {
                        reached_by.insert(to, (from, span));
                        waiting.push_back(to);
                    }
                }
            }
            tangled.extend(reached_by.keys().map(|&at| jobs[at as usize].unit()));
            let before = |&(from, _): &(u32, _)| if from == start { None } else { reached_by.get(&from).copied() };
            let backwards = std::iter::successors(reached_by.get(&start).copied(), before);
            let mut circle: Vec<Link> = backwards.map(|(from, span)| (jobs[from as usize], span)).collect();
            circle.reverse();
            if !circle.is_empty() {
                circles.push(circle);
            }
        }
        circles
    }

    fn explain_circle(&self, circle: &[Link]) -> Diagnostic {
        let name = |&(job, _): &Link| self.project.units[job.unit()].name.as_str();
        let names: Vec<&str> = circle.iter().chain(circle.first()).map(name).collect();
        let mut error = Diagnostic::error("module-circle", format!("modules need each other: {}", names.join(" -> ")));
        for (position, &(job, span)) in circle.iter().enumerate().take(MOST_PLACES) {
            let words = format!("`{}` needs `{}`", names[position], names[position + 1]);
            error = match self.project.file(job).zip(span) {
                Some((_, span)) if position == 0 => error.label(span, words),
                Some((file, span)) => error.label_in(file.source(), span, words),
                None => error.note(words),
            };
        }
        error.note("move what they share to another module, or join them with `module rec` in one file")
    }
}
