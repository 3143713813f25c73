//! Semi-unification: Henglein's worklist, with a growth check and a bound on its steps.

mod budget;
mod step;
mod weak;

use std::ops::ControlFlow;

pub(crate) use self::budget::Budget;
use crate::blue::problem::Undecided;
use crate::engine::graph::{Graph, Mismatch, Substitution, SubstitutionId, Type};
use crate::engine::watch::{Action, Event, Statistics, Watch, mapping};
use crate::notation::Notation;
use crate::types::Types;

/// The listener hears of progress at this interval of steps.
const PROGRESS_STEPS: u64 = 1 << 14;

/// Why the solver stopped short of a solution.
pub(crate) enum Stop {
    /// The substitution cannot exist. The pair is the source's side, then the target's.
    Clash(Substitution, Mismatch),
    /// These substitutions make a type deeper than itself; none, if it simply contains itself.
    /// The graph is as it was before solving.
    Growth(Vec<Substitution>),
    Undecided(Undecided),
    TooLarge,
    Interrupted,
}

pub(crate) struct Solver<'a> {
    pub notation: &'a Notation,
    pub budget: Budget,
    pub watch: Watch<'a>,
    pub statistics: Statistics,
    /// How many substitutions the solver has taken on.
    pub known: usize,
}

fn heed(answer: ControlFlow<()>) -> Result<(), Stop> {
    if answer.is_break() { Err(Stop::Interrupted) } else { Ok(()) }
}

impl Solver<'_> {
    /// Solves every inequality that waits.
    #[inline]
    pub fn solve(&mut self, graph: &mut Graph) -> Result<(), Stop> {
        if graph.images.worklist.is_empty() {
            return Ok(());
        }
        let checkpoint = graph.checkpoint();
        let (nodes_before, steps_before) = (graph.len(), self.budget.steps);
        let outcome = self.take_on(graph).and_then(|()| self.saturate(graph));
        self.budget.solver_made(graph.len().saturating_sub(nodes_before));
        self.statistics.steps += self.budget.steps - steps_before;
        match outcome {
            Err(Stop::Growth(_)) => {
                self.survey_failure(graph, nodes_before);
                graph.roll_back(checkpoint);
            }
            _ => graph.commit(checkpoint),
        }
        outcome
    }

    /// Takes the picture and the measures of a graph that is about to lose its nodes from `first` on.
    pub fn survey_failure(&mut self, graph: &mut Graph, first: usize) {
        let references = graph.images.substitutions.iter().filter(|_| self.watch.pictures);
        let mut names: Vec<_> = references
            .filter_map(|substitution| substitution.reference_type())
            .map(|(name, ty)| (Some(name), ty))
            .collect();
        names.sort_by_key(|&(name, _)| name);
        names.dedup_by_key(|&mut (name, _)| name);
        self.watch.picture(graph, &names);
        self.measure(graph, first);
    }

    pub fn measure(&mut self, graph: &mut Graph, first: usize) {
        if self.watch.statistics {
            self.statistics.nodes = self.statistics.nodes.max(graph.len());
            self.statistics.depth = self.statistics.depth.max(graph.greatest_depth(graph.nodes_from(first)));
        }
    }

    fn take_on(&mut self, graph: &mut Graph) -> Result<(), Stop> {
        let first = std::mem::replace(&mut self.known, graph.images.substitutions.len()).min(self.known);
        self.statistics.inequalities += (self.known - first) as u64;
        for id in (first..self.known).map(SubstitutionId::new).filter(|_| self.watch.trace).collect::<Vec<_>>() {
            let substitution = graph.images.substitutions[id];
            heed(self.watch.show(graph, |exporter| {
                Event::Given(substitution.site, mapping(exporter, substitution.inequality(id)))
            }))?;
        }
        Ok(())
    }

    /// An empty worklist over finite types is a solution, so only a run that goes on needs checking.
    fn saturate(&mut self, graph: &mut Graph) -> Result<(), Stop> {
        let (bound, mut next_check) = self.budget.limits(graph);
        let mut depths = Vec::new();
        while let Some(&inequality) = graph.images.worklist.front() {
            if self.budget.steps >= next_check.min(bound) || graph.exceeds(self.budget.node_limit) {
                self.check(graph, bound, &mut depths)?;
                next_check = self.budget.checked();
            }
            self.budget.steps += 1;
            graph.images.worklist.pop_front();
            let (steps, substitution) = (self.budget.steps, graph.images.substitutions[inequality.substitution]);
            if steps % PROGRESS_STEPS == 0 {
                heed(self.watch.tell(&Event::Progress(steps), &Types::new()))?;
            }
            let outcome = if substitution.site.is_watch() {
                step::watch(graph, self.notation, inequality, substitution)
            } else {
                let action = step::choose(graph, inequality, substitution);
                if self.watch.trace {
                    heed(self.watch.show(graph, |exporter| {
                        Event::Step(steps, mapping(exporter, inequality), exported(action, |ty| exporter.export(ty)))
                    }))?;
                }
                step::make(graph, inequality, substitution, action)
            };
            outcome.map_err(|mismatch| Stop::Clash(substitution, mismatch))?;
        }
        self.trace(Event::Solved(self.budget.steps))
    }

    /// Looks for growth, and gives up at a limit. `depths` keeps how deep the types were at each check.
    fn check(&mut self, graph: &mut Graph, bound: u64, depths: &mut Vec<(u64, u32)>) -> Result<(), Stop> {
        if let Some(growth) = graph.find_growth() {
            return Err(Stop::Growth(
                growth.substitutions.into_iter().map(|link| graph.images.substitutions[link]).collect(),
            ));
        }
        self.trace(Event::NoGrowth(self.budget.steps))?;
        if graph.exceeds(self.budget.node_limit) {
            return Err(Stop::TooLarge);
        }
        let mut waiting: Vec<SubstitutionId> = graph.images.worklist.iter().map(|next| next.substitution).collect();
        waiting.sort_unstable();
        waiting.dedup();
        let waiting: Vec<Substitution> = waiting.into_iter().map(|id| graph.images.substitutions[id]).collect();
        depths.push((self.budget.steps, graph.greatest_depth(waiting.iter().map(|substitution| substitution.source))));
        if self.budget.steps < bound {
            return Ok(());
        }
        let sites = waiting.iter().map(|substitution| substitution.site).collect();
        Err(Stop::Undecided(Undecided { steps: self.budget.steps, sites, depths: std::mem::take(depths) }))
    }

    #[inline]
    fn trace(&mut self, event: Event) -> Result<(), Stop> {
        if self.watch.trace { heed(self.watch.tell(&event, &Types::new())) } else { Ok(()) }
    }
}

fn exported<T>(action: Action<Type>, export: impl FnOnce(Type) -> T) -> Action<T> {
    match action {
        Action::Fixed => Action::Fixed,
        Action::SameImage(image) => Action::SameImage(export(image)),
        Action::Record => Action::Record,
        Action::Decompose => Action::Decompose,
        Action::Imitate => Action::Imitate,
    }
}
