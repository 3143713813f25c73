//! Type inference: one walk over the program, which recovers at each top-level definition.

mod annotations;
mod application;
mod closing;
mod detail;
mod faults;
mod iteration;
mod references;
mod rules;
mod semiunify;

use index_vec::{IndexVec, index_vec};

use self::closing::{Closing, bindings_within};
use self::detail::{Note, SplitRows};
use self::iteration::Deferred;
use self::references::Assumption;
pub use self::semiunify::{Constraint, Solution, semiunify};
use crate::blue::dependencies::resting_on;
use crate::blue::problem::{Failure, Problem};
use crate::blue::term::{BindingId, Bindings, Choices, Name, NameKind, Program};
use crate::blue::typing::{Entry, FAILURE_NODES, Typing};
use crate::engine::graph::{Exporter, Graph, Head, Level, Origin, TOP, Type};
use crate::engine::solver::{Budget, Solver};
use crate::engine::watch::{Event, Statistics, Watch};
use crate::notation::{Constructor, Variable};
use crate::types::{Types, drop_padding, minimise};
use crate::{Settings, System};

/// The nodes that one type may have, and that all may have together, in the smallest program.
const TYPE_LIMIT: usize = 1_000_000;
const GRAPH_LIMIT: usize = 16_000_000;
/// What each term of the program adds to both limits.
const NODES_PER_TERM: usize = 16;
/// After giving up on this many definitions, the engine leaves the rest unexamined.
const MOST_GIVE_UPS: usize = 8;
/// So it does after this many solver steps on definitions that it refuted.
const MOST_REFUTING_STEPS: u64 = 10_000_000;

/// Types a program in one of the report's systems.
pub(crate) fn infer<'a>(program: &'a Program, settings: Settings, choices: Choices, watch: Watch<'a>) -> Typing {
    // Most programs have a type, and are typed faster with no way back. Any failure ends that
    // try, and so does a solver that runs long.
    if !(watch.trace || watch.pictures || watch.statistics || settings.iterations.is_some()) {
        let mut engine = Engine { choices: choices.clone(), ..Engine::new(program, settings, Watch::default()) };
        (engine.graph.is_reckless, engine.solver.budget.is_impatient) = (true, true);
        let process = walk(&mut engine);
        if engine.failures.is_empty() {
            return engine.finish(process);
        }
    }
    let mut engine = Engine { choices, ..Engine::new(program, settings, watch) };
    let process = walk(&mut engine);
    engine.finish(process)
}

/// Types the whole program, and gives the type of its process.
fn walk(engine: &mut Engine) -> Option<Type> {
    let program = engine.program;
    engine.create_unknowns();
    let constants = program
        .names
        .indices()
        .filter(|&name| program.names[name].kind.is_constant() && program.names[name].annotation.is_some());
    for name in constants.chain(program.free.iter().copied()) {
        engine.bind_or_fail(name, None, |engine| engine.bind_reference(name));
    }
    for group in &program.groups {
        if engine.is_abandoned() {
            return None;
        }
        engine.top_level_group(group.bindings);
    }
    let process = program.process.and_then(|process| {
        engine.start_item();
        engine.attempt(None, |engine| {
            engine.level = TOP + 1;
            engine.infer(process)
        })
    });
    if engine.settings.weak_references
        && !engine.weak.is_empty()
        && !engine.is_abandoned()
        && engine.transaction_or_fail(None, Engine::solve_weak).is_none()
    {
        engine.failed.extend(program.definitions().map(|binding| program.bindings[binding].name));
        return None;
    }
    process
}

type Fault = Box<Problem>;

/// The nodes that literals share.
struct Base {
    int: Type,
    bool: Type,
    string: Type,
    unit: Type,
}

struct Engine<'a> {
    program: &'a Program,
    settings: Settings,
    graph: Graph,
    base: Base,
    solver: Solver<'a>,
    type_limit: usize,
    /// `None` in the decidable systems, where no reference is ever open.
    closing: Option<Closing>,
    /// The references with inequalities, down to the first that is still open.
    unsettled: Vec<Name>,
    assumptions: IndexVec<Name, Assumption>,
    unknowns: IndexVec<Variable, Option<Type>>,
    level: Level,
    depth: u32,
    types: Types,
    failures: Vec<Failure>,
    /// The names that have a declaration in a definition that failed.
    failed: Vec<Name>,
    give_ups: usize,
    refuting_steps: u64,
    cut_short: bool,
    choices: Choices,
    notes: Vec<Note>,
    split_rows: SplitRows,
    /// The types of the variables that are declared.
    weak: Vec<Type>,
    deferred: Vec<Deferred>,
}

impl<'a> Engine<'a> {
    fn new(program: &'a Program, mut settings: Settings, watch: Watch<'a>) -> Engine<'a> {
        // Where no variable is declared, or nothing is generalised, nothing is weak.
        let declares_variable = || program.variable_declarations().next().is_some();
        settings.weak_references = settings.weak_references && settings.system != System::B && declares_variable();
        let is_bounded = settings.weak_references || !settings.system.is_decidable();
        let mut graph = Graph::with_capacity(GRAPH_LIMIT.min(program.terms.len() * 3 / 2));
        graph.joins_base_types = settings.weak_references;
        let [int, bool, string, unit] = [Constructor::INT, Constructor::BOOL, Constructor::STRING, Constructor::UNIT]
            .map(|constructor| graph.add(Head::Apply(constructor), &[], Origin::NONE));
        let allowance = NODES_PER_TERM * (program.terms.len() + program.notation.types.len());
        Engine {
            program,
            settings,
            graph,
            base: Base { int, bool, string, unit },
            solver: Solver {
                notation: &program.notation,
                budget: Budget::new(if is_bounded { settings.bound } else { Some(u64::MAX) }, GRAPH_LIMIT + allowance),
                watch,
                statistics: Statistics::default(),
                known: 0,
            },
            type_limit: TYPE_LIMIT + allowance,
            closing: (!settings.system.is_decidable()).then(|| Closing::new(program)),
            unsettled: Vec::new(),
            assumptions: index_vec![Assumption::default(); program.names.len()],
            unknowns: IndexVec::new(),
            level: TOP,
            depth: 0,
            types: Types::new(),
            failures: Vec::new(),
            failed: Vec::new(),
            give_ups: 0,
            refuting_steps: 0,
            cut_short: false,
            choices: Choices::default(),
            notes: Vec::new(),
            split_rows: SplitRows::default(),
            weak: Vec::new(),
            deferred: Vec::new(),
        }
    }

    fn fresh(&mut self) -> Type {
        self.graph.variable(self.level)
    }

    fn function(&mut self, parameter: Type, result: Type) -> Type {
        self.graph.add(Head::Apply(Constructor::ARROW), &[parameter, result], Origin::NONE)
    }

    /// Solves the inequalities that wait.
    #[inline]
    fn solve(&mut self) -> Result<(), Fault> {
        if self.unsettled.is_empty() && self.graph.images.worklist.is_empty() && self.deferred.is_empty() {
            return Ok(());
        }
        self.settings.iterations.map_or(Ok(()), |most| self.iterate(most))?;
        self.solver.solve(&mut self.graph).map_err(|stop| self.stopped(stop))?;
        self.forget_closed();
        Ok(())
    }

    /// If no reference with inequalities is still open, a new scope starts.
    fn forget_closed(&mut self) {
        while self.unsettled.last().is_some_and(|&name| self.is_closed(name)) {
            self.unsettled.pop();
        }
        if self.unsettled.is_empty() {
            self.graph.images.retire();
            self.solver.budget.restart_count();
        }
    }

    /// Runs a step outside any term, which only a written type too large to expand can fail.
    fn bind_or_fail(
        &mut self,
        name: Name,
        definition: Option<BindingId>,
        bind: impl FnOnce(&mut Self) -> Result<(), Fault>,
    ) {
        if self.give_ups < MOST_GIVE_UPS
            && let Err(problem) = bind(self)
        {
            self.failed.push(name);
            self.fail(definition, *problem);
        }
    }

    fn is_abandoned(&self) -> bool {
        self.graph.is_reckless && !self.failures.is_empty()
    }

    fn start_item(&mut self) {
        self.solver.budget.restart_count();
        if self.unsettled.is_empty() {
            self.solver.budget.restart_size(&self.graph);
        }
    }

    fn top_level_group(&mut self, group: Bindings) {
        let program = self.program;
        self.start_item();
        for member in group.iter() {
            self.bind_or_fail(program.bindings[member].name, Some(member), |engine| engine.enter_group(member));
        }
        let mut previous = None;
        for member in self.in_dependency_order(group) {
            let component = self.closing.as_ref().map(|closing| closing.component(program.bindings[member].name));
            if previous.replace(component) != Some(component) {
                self.solver.budget.restart_count();
            }
            self.attempt(Some(member), |engine| engine.define(member));
        }
        if let Err(problem) = self.leave_group(group) {
            self.fail(group.iter().next(), *problem);
        }
    }

    /// Types a top-level definition or the process. If that fails, it leaves no trace on the rest.
    fn attempt<R>(&mut self, definition: Option<BindingId>, walk: impl Fn(&mut Self) -> Result<R, Fault>) -> Option<R> {
        if self.is_abandoned() {
            return None;
        }
        if self.give_ups >= MOST_GIVE_UPS
            || self.refuting_steps > MOST_REFUTING_STEPS
            || self.types.len() > FAILURE_NODES
        {
            self.cut_short = true;
            self.skip(definition);
            return None;
        }
        let outcome = self.transaction_or_fail(definition, walk);
        if outcome.is_none() && !self.is_abandoned() {
            self.skip(definition);
        }
        outcome
    }

    fn transaction_or_fail<R>(
        &mut self,
        definition: Option<BindingId>,
        walk: impl Fn(&mut Self) -> Result<R, Fault>,
    ) -> Option<R> {
        let steps = self.solver.statistics.steps;
        let mut outcome = self.transaction(&walk);
        if outcome.as_ref().is_err_and(|problem| problem.is_refutation()) {
            self.refuting_steps += self.solver.statistics.steps - steps;
        }
        // One occurs check serves a whole definition. If it fails, a second walk finds the place.
        if !self.graph.is_reckless && matches!(&outcome, Err(problem) if matches!(**problem, Problem::Cyclic)) {
            let (watch, statistics) = (std::mem::take(&mut self.solver.watch), self.solver.statistics);
            self.graph.eager_occurs_checks = self.type_limit;
            outcome = self.transaction(&walk);
            self.graph.eager_occurs_checks = 0;
            (self.solver.watch, self.solver.statistics) = (watch, statistics);
        }
        outcome.map_err(|problem| self.fail(definition, *problem)).ok()
    }

    fn transaction<R>(&mut self, walk: &impl Fn(&mut Self) -> Result<R, Fault>) -> Result<R, Fault> {
        let (checkpoint, budget) = (self.graph.checkpoint(), self.solver.budget);
        let (nodes, notes, weak) = (self.graph.len(), self.notes.len(), self.weak.len());
        // An iteration also takes out the inequalities of earlier definitions.
        let deferred = self.deferred.clone();
        let mut outcome = walk(self).and_then(|result| self.solve().map(|()| result));
        self.level = TOP;
        if !self.settings.recursive_types && self.graph.has_cycle() {
            outcome = Err(Box::new(Problem::Cyclic));
        }
        if outcome.is_ok() {
            self.graph.commit(checkpoint);
            self.closing.iter_mut().for_each(Closing::commit);
        } else {
            // The solver has undone a growing type by now, and surveyed it first.
            if !matches!(&outcome, Err(problem) if matches!(**problem, Problem::Growth(_))) {
                self.solver.survey_failure(&mut self.graph, nodes);
            }
            self.graph.roll_back(checkpoint);
            self.solver.known = self.solver.known.min(self.graph.images.substitutions.len());
            self.closing.iter_mut().for_each(Closing::roll_back);
            self.solver.budget = budget;
            self.notes.truncate(notes);
            self.weak.truncate(weak);
            self.deferred = deferred;
        }
        self.graph.forget_bindings();
        outcome
    }

    fn fail(&mut self, definition: Option<BindingId>, problem: Problem) {
        self.give_ups +=
            if let Problem::Interrupted = problem { MOST_GIVE_UPS } else { usize::from(!problem.is_refutation()) };
        self.failures.push(Failure { definition, problem });
    }

    /// Counts the declarations of a failed definition as seen, so that what waits for them closes.
    fn skip(&mut self, definition: Option<BindingId>) {
        let program = self.program;
        let body = definition.map(|binding| program.bindings[binding].body).or(program.process);
        for binding in body.into_iter().flat_map(|body| bindings_within(program, body)).chain(definition) {
            let name = program.bindings[binding].name;
            self.failed.push(name);
            self.closing.iter_mut().for_each(|closing| closing.declared(name));
            if program.names[name].kind == NameKind::Defined && !program.names[name].is_given() {
                self.assumptions[name] = Assumption::default();
            }
        }
        self.closing.iter_mut().for_each(Closing::commit);
        self.forget_closed();
    }

    /// Reports the last picture, in which `names` are labelled, and the statistics.
    fn conclude(&mut self, names: &[(Option<Name>, Type)]) {
        if self.failures.is_empty() || !names.is_empty() {
            self.solver.watch.picture(&mut self.graph, names);
        }
        if self.solver.watch.statistics {
            self.solver.measure(&mut self.graph, 0);
            _ = self.solver.watch.tell(&Event::Statistics(self.solver.statistics), &Types::new());
        }
    }

    fn finish(mut self, process: Option<Type>) -> Typing {
        let program = self.program;
        let listed =
            program.free.iter().copied().chain(program.definitions().map(|binding| program.bindings[binding].name));
        let named = listed
            .filter_map(|name| Some((Some(name), self.assumptions[name].ty?)))
            .chain(process.map(|ty| (None, ty)));
        self.conclude(&if self.solver.watch.pictures { named.collect() } else { Vec::new() });
        let detail = self.settings.detail.then(|| self.detail());
        let clean = self.failures.is_empty();
        let causes = if clean { Vec::new() } else { resting_on(program, &self.failed) };
        self.failed.sort_unstable();
        let mut exporter = Exporter::for_answer(&mut self.graph, &mut self.types);
        let mut entry =
            |ty: Type, index: usize| Entry { ty: exporter.export(ty), assumes: causes.get(index).copied().flatten() };
        let mut entries = |names: &mut dyn Iterator<Item = Name>| -> Vec<(Name, Entry)> {
            let typed = names.filter(|name| self.failed.binary_search(name).is_err());
            typed.filter_map(|name| Some((name, entry(self.assumptions[name].ty?, name.index())))).collect()
        };
        let mut free = entries(&mut program.free.iter().copied().filter(|_| clean));
        let mut definitions = entries(&mut program.definitions().map(|binding| program.bindings[binding].name));
        let mut process = process.map(|ty| entry(ty, program.names.len()));
        drop_padding(&mut self.types);
        if self.settings.recursive_types {
            let entries = free.iter_mut().chain(&mut definitions).map(|(_, entry)| entry).chain(&mut process);
            entries.for_each(|entry| entry.ty = minimise(&mut self.types, entry.ty));
        }
        Typing {
            types: self.types,
            free,
            definitions,
            process,
            failures: self.failures,
            cut_short: self.cut_short,
            choices: self.choices,
            detail,
            lost_results: Vec::new(),
            coarse: Vec::new(),
        }
    }
}
