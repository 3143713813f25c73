//! The engine: a graph of types, its unifier, and the solver of inequalities. It knows no terms.
//!
//! A client, such as Blue's rules or the OCaml checker, makes types in the `graph` and unifies them.
//! It binds, uses and declares its names through `references`, where alone the four systems differ.
//! A use of a name whose type is not yet final gives an inequality, which waits for `Engine::solve`.

pub mod components;
pub(crate) mod graph;
mod iteration;
pub(crate) mod references;
pub mod site;
pub(crate) mod solver;
pub mod watch;

use self::graph::{Graph, Level, Substitution, TOP, Type};
use self::iteration::Deferred;
use self::site::{Name, Names, Place, Site};
use self::solver::{Budget, Solver, Unsolved};
use self::watch::Watch;
use crate::Settings;

/// The nodes that one type may have, and that all may have together, in the smallest program.
const TYPE_LIMIT: usize = 1_000_000;
pub(crate) const GRAPH_LIMIT: usize = 16_000_000;
/// What each term of the program adds to both limits.
const NODES_PER_TERM: usize = 16;

pub(crate) struct Engine<'a> {
    pub settings: Settings,
    pub graph: Graph,
    pub solver: Solver<'a>,
    /// How many generalising binders enclose the client's current place.
    pub level: Level,
    /// The most nodes of one type.
    pub type_limit: usize,
    /// The inequalities that wait for Mycroft's iteration, if that replaces the solver.
    pub deferred: Vec<Deferred>,
}

impl<'a> Engine<'a> {
    /// An engine whose limits suit a program of so many terms.
    pub fn new(settings: Settings, terms: usize, watch: Watch<'a>) -> Engine<'a> {
        let is_bounded = settings.weak_references || !settings.system.is_decidable();
        let bound = if is_bounded { settings.bound } else { Some(u64::MAX) };
        let mut graph = Graph::default();
        graph.joins_base_types = settings.weak_references;
        let solver = Solver::new(Budget::new(bound, GRAPH_LIMIT), watch);
        let mut engine = Engine { settings, graph, solver, level: TOP, type_limit: TYPE_LIMIT, deferred: Vec::new() };
        engine.allow_for(terms);
        engine
    }

    /// Suits the limits to a program of so many terms.
    pub fn allow_for(&mut self, terms: usize) {
        self.type_limit = TYPE_LIMIT + NODES_PER_TERM * terms;
        self.solver.budget.node_limit = GRAPH_LIMIT + NODES_PER_TERM * terms;
    }

    /// Drops every type and inequality.
    pub fn clear(&mut self) {
        self.graph.clear();
        self.solver.restart(&self.graph);
        self.deferred.clear();
        self.level = TOP;
    }

    /// A new variable at the current level.
    #[inline]
    pub fn fresh(&mut self) -> Type {
        self.graph.variable(self.level)
    }

    /// Replaces parts of one scheme by the same parts of one instance, made for the use at `place`.
    #[inline]
    pub fn instantiate(&mut self, parts: &mut [Type], generic_above: Level, place: Place) -> Result<(), Unsolved> {
        let before = self.graph.len();
        self.graph.instantiate(parts, generic_above, self.level, place);
        if self.graph.len() - before > self.type_limit {
            return Err(Unsolved::TooLarge(self.type_limit, place));
        }
        self.check_size(place)
    }

    /// An instance of a scheme.
    #[inline]
    pub fn instance(&mut self, scheme: Type, generic_above: Level, place: Place) -> Result<Type, Unsolved> {
        let mut instance = [scheme];
        self.instantiate(&mut instance, generic_above, place)?;
        Ok(instance[0])
    }

    /// Gives up at `place` if all the types together are too large.
    #[inline]
    pub fn check_size(&self, place: Place) -> Result<(), Unsolved> {
        let limit = self.solver.budget.node_limit;
        if self.graph.exceeds(limit) { Err(Unsolved::TooLarge(limit, place)) } else { Ok(()) }
    }

    /// Adds an inequality. It is recursive if it is a use that comes before its reference's scheme is made.
    pub fn require(&mut self, substitution: Substitution, is_recursive: bool) {
        if self.settings.iterations.is_some() && !substitution.site.is_watch() {
            self.deferred.push(Deferred { substitution, is_recursive });
        } else {
            self.graph.images.require(substitution);
        }
    }

    /// Whether no inequality waits.
    #[inline]
    pub fn is_solved(&self) -> bool {
        self.graph.images.worklist.is_empty() && self.deferred.is_empty()
    }

    /// Solves the inequalities that wait. An iteration takes only those whose reference is closed.
    pub fn solve(&mut self, names: &dyn Names, is_closed: impl Fn(Name) -> bool) -> Result<(), Unsolved> {
        if let Some(most) = self.settings.iterations {
            self.iterate(most, names, is_closed)?;
        }
        self.solver.solve(&mut self.graph, names)
    }

    /// Drops the inequalities that wait if all are new uses that already hold, as most recursive uses do.
    /// Every reference with an inequality must be closed, for nothing records that these hold.
    /// The solver's steps are neither shown nor counted, so this is for a run that no one watches.
    pub fn drop_satisfied_uses(&mut self) {
        let new = self.solver.known..self.graph.images.substitutions.len();
        let only_new_wait = self.graph.images.worklist.len() == new.len();
        let holds = |index: usize| {
            let Substitution { site, source, target, fixed, .. } = self.graph.images.substitutions[index];
            matches!(site, Site::Use(..)) && self.graph.is_plain_instance(source, target, fixed)
        };
        if only_new_wait && self.settings.bound.is_none() && new.clone().all(holds) {
            self.drop_inequalities();
        }
    }

    /// Drops the inequalities that wait, which the client knows to hold for good.
    pub fn drop_inequalities(&mut self) {
        self.graph.images.worklist.clear();
        self.solver.known = self.graph.images.substitutions.len();
    }

    /// Notes that every reference with an inequality has closed, so that a new recursive scope starts.
    pub fn start_scope(&mut self) {
        self.graph.images.retire();
        self.solver.budget.restart_count();
    }
}
