//! Semi-unification: Henglein's worklist, with a growth check and a bound on its steps.

mod budget;
mod step;
mod weak;

use std::ops::ControlFlow;

pub(crate) use self::budget::Budget;
use crate::engine::graph::{Graph, Mismatch, Substitution, SubstitutionId, Type};
use crate::engine::site::{Names, Place, Undecided};
use crate::engine::watch::{Action, Ending, Event, Statistics, Watch, mapping};
use crate::types::Types;

/// The listener hears of progress at this interval of steps.
const PROGRESS_STEPS: u64 = 1 << 14;

/// Why the solver stopped short of a solution.
pub(crate) enum Unsolved {
    /// The substitution cannot exist. The pair is the source's side, then the target's.
    Clash(Substitution, Mismatch),
    /// These substitutions make a type deeper than itself; none, if it simply contains itself.
    /// The graph is as it was before solving.
    Growth(Vec<Substitution>),
    Undecided(Undecided),
    /// A type, or all of them together, passed this number of nodes, at this place if at one.
    TooLarge(usize, Place),
    Interrupted,
}

pub(crate) struct Solver<'a> {
    pub budget: Budget,
    pub watch: Watch<'a>,
    pub statistics: Statistics,
    /// How many substitutions the solver has taken on.
    pub known: usize,
}

fn stop_if_interrupted(answer: ControlFlow<()>) -> Result<(), Unsolved> {
    if answer.is_break() { Err(Unsolved::Interrupted) } else { Ok(()) }
}

impl Unsolved {
    /// How a run ends that stops so.
    pub fn ending(&self) -> Ending {
        match self {
            Unsolved::Clash(..) => Ending::Clash,
            Unsolved::Growth(_) => Ending::Growth,
            Unsolved::Undecided(undecided) => Ending::Bound(undecided.steps),
            Unsolved::TooLarge(..) => Ending::Limit,
            Unsolved::Interrupted => Ending::Interrupted,
        }
    }
}

impl<'a> Solver<'a> {
    pub fn new(budget: Budget, watch: Watch<'a>) -> Solver<'a> {
        Solver { budget, watch, statistics: Statistics::default(), known: 0 }
    }

    /// Starts on a graph that has just been cleared.
    pub fn restart(&mut self, graph: &Graph) {
        self.known = 0;
        self.budget.restart_count();
        self.budget.restart_size(graph);
    }

    /// Solves every inequality that waits.
    #[inline]
    pub fn solve(&mut self, graph: &mut Graph, names: &dyn Names) -> Result<(), Unsolved> {
        if graph.images.worklist.is_empty() {
            return Ok(());
        }
        let checkpoint = graph.checkpoint();
        let (nodes_before, steps_before) = (graph.len(), self.budget.steps);
        let outcome = self.register_inequalities(graph, names).and_then(|()| self.saturate(graph, names));
        self.budget.solver_made(graph.len().saturating_sub(nodes_before));
        self.statistics.steps += self.budget.steps - steps_before;
        match outcome {
            Err(Unsolved::Growth(_)) => {
                self.record_failed_graph(graph, names, nodes_before);
                graph.roll_back(checkpoint);
            }
            _ => graph.commit(checkpoint),
        }
        outcome
    }

    /// Takes the picture and the measures of a graph that is about to lose its nodes from `first` on.
    pub fn record_failed_graph(&mut self, graph: &mut Graph, names: &dyn Names, first: usize) {
        if self.watch.pictures {
            let references = graph.images.substitutions.iter().filter_map(|substitution| substitution.reference_type());
            let mut named: Vec<_> = references.map(|(name, ty)| (Some(name), ty)).collect();
            named.sort_by_key(|&(name, _)| name);
            named.dedup_by_key(|&mut (name, _)| name);
            self.watch.picture(graph, names, &named);
        }
        self.measure(graph, first);
    }

    pub fn measure(&mut self, graph: &mut Graph, first: usize) {
        if self.watch.statistics {
            self.statistics.nodes = self.statistics.nodes.max(graph.len());
            self.statistics.depth = self.statistics.depth.max(graph.greatest_depth(graph.nodes_from(first)));
        }
    }

    fn register_inequalities(&mut self, graph: &mut Graph, names: &dyn Names) -> Result<(), Unsolved> {
        let first = std::mem::replace(&mut self.known, graph.images.substitutions.len()).min(self.known);
        self.statistics.inequalities += (self.known - first) as u64;
        if !self.watch.trace {
            return Ok(());
        }
        for id in (first..self.known).map(SubstitutionId::new) {
            let substitution = graph.images.substitutions[id];
            stop_if_interrupted(self.watch.show(graph, names, |exporter| {
                Event::Given(substitution.site, mapping(exporter, substitution.inequality(id)))
            }))?;
        }
        Ok(())
    }

    /// An empty worklist over finite types is a solution, so only a run that goes on needs checking.
    fn saturate(&mut self, graph: &mut Graph, names: &dyn Names) -> Result<(), Unsolved> {
        let (bound, mut next_check) = self.budget.limits(graph);
        let mut depths = Vec::new();
        while let Some(&inequality) = graph.images.worklist.front() {
            if self.budget.steps >= next_check.min(bound) || graph.exceeds(self.budget.node_limit) {
                self.check(graph, names, bound, &mut depths)?;
                next_check = self.budget.checked();
            }
            self.budget.steps += 1;
            graph.images.worklist.pop_front();
            let (steps, substitution) = (self.budget.steps, graph.images.substitutions[inequality.substitution]);
            if steps % PROGRESS_STEPS == 0 {
                stop_if_interrupted(self.watch.tell(&Event::Progress(steps), &Types::new(), names))?;
            }
            let outcome = if substitution.site.is_watch() {
                step::watch(graph, inequality, substitution)
            } else {
                let action = step::choose(graph, inequality, substitution);
                if self.watch.trace {
                    stop_if_interrupted(self.watch.show(graph, names, |exporter| {
                        Event::Step(steps, mapping(exporter, inequality), exported(action, |ty| exporter.export(ty)))
                    }))?;
                }
                step::make(graph, inequality, substitution, action)
            };
            outcome.map_err(|mismatch| Unsolved::Clash(substitution, mismatch))?;
        }
        self.trace(names, Event::Solved(self.budget.steps))
    }

    /// Looks for growth, and gives up at a limit. `depths` keeps how deep the types were at each check.
    fn check(
        &mut self,
        graph: &mut Graph,
        names: &dyn Names,
        bound: u64,
        depths: &mut Vec<(u64, u32)>,
    ) -> Result<(), Unsolved> {
        if let Some(growth) = graph.find_growth() {
            return Err(Unsolved::Growth(
                growth.substitutions.into_iter().map(|link| graph.images.substitutions[link]).collect(),
            ));
        }
        self.trace(names, Event::NoGrowth(self.budget.steps))?;
        if graph.exceeds(self.budget.node_limit) {
            return Err(Unsolved::TooLarge(self.budget.node_limit, Place::NONE));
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
        Err(Unsolved::Undecided(Undecided { steps: self.budget.steps, sites, depths: std::mem::take(depths) }))
    }

    #[inline]
    fn trace(&mut self, names: &dyn Names, event: Event) -> Result<(), Unsolved> {
        if self.watch.trace { stop_if_interrupted(self.watch.tell(&event, &Types::new(), names)) } else { Ok(()) }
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
