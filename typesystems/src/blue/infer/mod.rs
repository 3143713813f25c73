//! Type inference: one walk over the program, which recovers at each top-level definition.

mod annotations;
mod application;
mod closing;
mod detail;
mod errors;
mod recycling;
mod references;
mod rules;
mod semiunify;

use index_vec::{IndexVec, index_vec};

use self::closing::{Closing, bindings_within};
use self::detail::{Note, SplitRows};
use self::recycling::Recycling;
use self::references::{Assumption, is_closed};
pub use self::semiunify::{Solution, semiunify};
use crate::blue::dependencies::resting_on;
use crate::blue::error::{TypeError, TypeErrorKind};
use crate::blue::term::{BindingId, Bindings, Name, NameKind, Program};
use crate::blue::typing::{ERROR_NODES, Entry, Typing};
use crate::engine::graph::{Exporter, Graph, Head, Place, TOP, Type};
use crate::engine::watch::{Event, Watch};
use crate::engine::{Engine, GRAPH_LIMIT};
use crate::notation::{Constructor, Variable};
use crate::types::{TypeRef, Types, drop_padding, minimise};
use crate::{Settings, System};

/// After giving up on this many definitions, the engine leaves the rest unexamined.
const MOST_GIVE_UPS: usize = 8;
/// After this many solver steps on definitions that it refuted, it also leaves the rest unexamined.
const MOST_REFUTING_STEPS: u64 = 10_000_000;

/// Types a program in one of the report's systems.
pub(crate) fn infer<'a>(program: &'a Program, settings: Settings, watch: Watch<'a>) -> Typing {
    let checks_own_uses = settings.system == System::D && is_annotation_refuted_in_m(program, settings);
    let new_checker = |watch| Checker { checks_own_uses, ..Checker::new(program, settings, watch) };
    // Most programs have a type, and are typed faster without an undo log. An error or a long
    // run of the solver ends that first try, so it is not made if a listener would hear both.
    let is_watched = watch.trace || watch.pictures || watch.statistics || settings.iterations.is_some();
    if !is_watched {
        let mut checker = new_checker(Watch::default());
        checker.engine.graph.keeps_undo_log = false;
        checker.engine.solver.budget.gives_up_early = true;
        checker.enable_recycling();
        let process = walk(&mut checker);
        if checker.errors.is_empty() {
            return checker.finish(process);
        }
    }
    let mut checker = new_checker(watch);
    let process = walk(&mut checker);
    checker.finish(process)
}

/// In ⊢D the uses of `u` within `<u : σ = P>` have one type, of which only an instance need be that of `u`.
/// So σ can rest on a type that `u` does not have. ⊢M checks each use against the scheme of `u`, and has the last word.
fn is_annotation_refuted_in_m(program: &Program, settings: Settings) -> bool {
    let in_m = Settings { system: System::M, detail: false, iterations: None, ..settings };
    program.bindings.iter().any(|binding| binding.annotation.is_some_and(|scheme| scheme.generic))
        && infer(program, in_m, Watch::default()).errors.iter().any(|error| error.kind.is_refutation())
}

/// Types the whole program, and gives the type of its process.
fn walk(checker: &mut Checker) -> Option<Type> {
    let program = checker.program;
    checker.create_unknowns();
    let constants = program
        .names
        .indices()
        .filter(|&name| program.names[name].kind == NameKind::Constant && program.names[name].annotation.is_some());
    for name in constants.chain(program.free.iter().copied()) {
        checker.bind_or_fail(name, None, |checker| checker.bind_reference(name));
        checker.keep(name);
    }
    for group in &program.groups {
        if checker.is_abandoned() {
            return None;
        }
        checker.recycle();
        checker.top_level_group(group.bindings);
    }
    let process = program.process.and_then(|process| {
        checker.start_item();
        checker.attempt(None, |checker| {
            checker.engine.level = TOP + 1;
            checker.infer(process)
        })
    });
    if checker.engine.settings.weak_references
        && !checker.weak.is_empty()
        && !checker.is_abandoned()
        && checker.transaction_or_fail(None, Checker::solve_weak).is_none()
    {
        checker.failed.extend(program.definitions().map(|binding| program.bindings[binding].name));
        return None;
    }
    process
}

/// The outcome of a rule. The error is boxed to keep the frames of the recursive walk small.
type Checked<T = ()> = Result<T, Box<TypeErrorKind>>;

/// The nodes that literals share.
struct Base {
    int: Type,
    bool: Type,
    string: Type,
    unit: Type,
}

impl Base {
    fn new(graph: &mut Graph) -> Base {
        let [int, bool, string, unit] = [Constructor::INT, Constructor::BOOL, Constructor::STRING, Constructor::UNIT]
            .map(|constructor| graph.add(Head::Apply(constructor), &[], Place::NONE));
        Base { int, bool, string, unit }
    }
}

struct Checker<'a> {
    program: &'a Program,
    engine: Engine<'a>,
    base: Base,
    /// `None` in the decidable systems, where no reference is ever open.
    closing: Option<Closing>,
    /// The references with inequalities, down to the first that is still open.
    unsettled: Vec<Name>,
    assumptions: IndexVec<Name, Assumption>,
    unknowns: IndexVec<Variable, Option<Type>>,
    depth: u32,
    types: Types,
    errors: Vec<TypeError>,
    /// The names that have a declaration in a definition that failed.
    failed: Vec<Name>,
    give_ups: usize,
    refuting_steps: u64,
    cut_short: bool,
    notes: Vec<Note>,
    split_rows: SplitRows,
    /// The declarations of variables, each with the variable's type.
    weak: Vec<(BindingId, Type)>,
    /// In ⊢D, whether an annotated declaration must have its scheme with the reference at its own.
    checks_own_uses: bool,
    recycling: Recycling,
}

impl<'a> Checker<'a> {
    fn new(program: &'a Program, mut settings: Settings, watch: Watch<'a>) -> Checker<'a> {
        // Where no variable is declared, nothing is weak. ⊢B generalises nothing, so there only a `val` is at risk.
        settings.weak_references = if settings.system == System::B {
            program.may_declare_generic_val()
        } else {
            settings.weak_references && program.variable_declarations().next().is_some()
        };
        let mut engine = Engine::new(settings, program.terms.len() + program.notation.types.len(), watch);
        engine.graph.keeps_undo_log = true;
        engine.graph.reserve(GRAPH_LIMIT.min(program.terms.len() * 3 / 2));
        Checker {
            program,
            base: Base::new(&mut engine.graph),
            engine,
            closing: (!settings.system.is_decidable()).then(|| Closing::new(program)),
            unsettled: Vec::new(),
            assumptions: index_vec![Assumption::default(); program.names.len()],
            unknowns: IndexVec::new(),
            depth: 0,
            types: Types::new(),
            errors: Vec::new(),
            failed: Vec::new(),
            give_ups: 0,
            refuting_steps: 0,
            cut_short: false,
            notes: Vec::new(),
            split_rows: SplitRows::default(),
            weak: Vec::new(),
            checks_own_uses: false,
            recycling: Recycling::default(),
        }
    }

    fn fresh(&mut self) -> Type {
        self.engine.graph.variable(self.engine.level)
    }

    fn function(&mut self, parameter: Type, result: Type) -> Type {
        self.engine.graph.add(Head::Apply(Constructor::ARROW), &[parameter, result], Place::NONE)
    }

    /// Solves the inequalities that wait.
    #[inline]
    fn solve(&mut self) -> Checked {
        if self.unsettled.is_empty() && self.engine.is_solved() {
            return Ok(());
        }
        // The newest reference is the likeliest to be open.
        if !self.engine.graph.keeps_undo_log && self.unsettled.iter().rev().all(|&name| self.is_closed(name)) {
            self.engine.drop_satisfied_uses();
        }
        let (program, closing, settings) = (self.program, self.closing.as_ref(), self.engine.settings);
        let solved = self.engine.solve(program, |name| is_closed(program, closing, &settings, name));
        solved.map_err(|unsolved| self.stopped(unsolved))?;
        self.forget_closed();
        Ok(())
    }

    /// If no reference with inequalities is still open, a new scope starts.
    fn forget_closed(&mut self) {
        while self.unsettled.last().is_some_and(|&name| self.is_closed(name)) {
            self.unsettled.pop();
        }
        if self.unsettled.is_empty() {
            self.engine.start_scope();
        }
    }

    /// Runs a step outside any term, which only a written type too large to expand can fail.
    fn bind_or_fail(&mut self, name: Name, definition: Option<BindingId>, bind: impl FnOnce(&mut Self) -> Checked) {
        if self.give_ups < MOST_GIVE_UPS
            && let Err(kind) = bind(self)
        {
            self.failed.push(name);
            self.fail(definition, *kind);
        }
    }

    /// Whether this is a first try that met an error, which it cannot undo.
    fn is_abandoned(&self) -> bool {
        !self.engine.graph.keeps_undo_log && !self.errors.is_empty()
    }

    fn start_item(&mut self) {
        self.engine.solver.budget.restart_count();
        if self.unsettled.is_empty() {
            self.engine.solver.budget.restart_size(&self.engine.graph);
        }
    }

    fn top_level_group(&mut self, group: Bindings) {
        let program = self.program;
        self.start_item();
        for member in group.iter() {
            self.bind_or_fail(program.bindings[member].name, Some(member), |checker| checker.enter_group(member));
            self.keep(program.bindings[member].name);
        }
        let mut previous = None;
        for member in self.in_dependency_order(group) {
            let component = self.closing.as_ref().map(|closing| closing.component(program.bindings[member].name));
            if previous.replace(component) != Some(component) {
                self.engine.solver.budget.restart_count();
            }
            self.attempt(Some(member), |checker| checker.define(member));
        }
        if let Err(kind) = self.leave_group(group) {
            self.fail(group.iter().next(), *kind);
        }
    }

    /// Types a top-level definition or the process. If that fails, it leaves no trace on the rest.
    fn attempt<R>(&mut self, definition: Option<BindingId>, walk: impl Fn(&mut Self) -> Checked<R>) -> Option<R> {
        if self.is_abandoned() {
            return None;
        }
        if self.give_ups >= MOST_GIVE_UPS
            || self.refuting_steps > MOST_REFUTING_STEPS
            || (!self.errors.is_empty() && self.types.len() > ERROR_NODES)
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
        walk: impl Fn(&mut Self) -> Checked<R>,
    ) -> Option<R> {
        let steps = self.engine.solver.statistics.steps;
        let mut outcome = self.transaction(&walk);
        if outcome.as_ref().is_err_and(|kind| kind.is_refutation()) {
            self.refuting_steps += self.engine.solver.statistics.steps - steps;
        }
        // One occurs check serves a whole definition. If it fails, a second walk finds the place.
        if self.engine.graph.keeps_undo_log && matches!(&outcome, Err(kind) if matches!(**kind, TypeErrorKind::Cyclic))
        {
            let (watch, statistics) = (std::mem::take(&mut self.engine.solver.watch), self.engine.solver.statistics);
            self.engine.graph.eager_occurs_checks = self.engine.type_limit;
            outcome = self.transaction(&walk);
            self.engine.graph.eager_occurs_checks = 0;
            (self.engine.solver.watch, self.engine.solver.statistics) = (watch, statistics);
        }
        outcome.map_err(|kind| self.fail(definition, *kind)).ok()
    }

    fn transaction<R>(&mut self, walk: &impl Fn(&mut Self) -> Checked<R>) -> Checked<R> {
        let (checkpoint, budget) = (self.engine.graph.checkpoint(), self.engine.solver.budget);
        let (nodes, notes, weak) = (self.engine.graph.len(), self.notes.len(), self.weak.len());
        // An iteration also takes out the inequalities of earlier definitions.
        let deferred = self.engine.deferred.clone();
        let mut outcome = walk(self).and_then(|result| self.solve().map(|()| result));
        self.engine.level = TOP;
        if !self.engine.settings.recursive_types && self.engine.graph.has_cycle() {
            outcome = Err(Box::new(TypeErrorKind::Cyclic));
        }
        if outcome.is_ok() {
            self.engine.graph.commit(checkpoint);
            if let Some(closing) = &mut self.closing {
                closing.commit();
            }
        } else {
            // The solver has undone a growing type by now, and recorded it first.
            if !matches!(&outcome, Err(kind) if matches!(**kind, TypeErrorKind::Growth(_))) {
                self.engine.solver.record_failed_graph(&mut self.engine.graph, self.program, nodes);
            }
            self.engine.graph.roll_back(checkpoint);
            self.engine.solver.known = self.engine.solver.known.min(self.engine.graph.images.substitutions.len());
            if let Some(closing) = &mut self.closing {
                closing.roll_back();
            }
            self.engine.solver.budget = budget;
            self.notes.truncate(notes);
            self.weak.truncate(weak);
            self.engine.deferred = deferred;
        }
        self.engine.graph.forget_bindings();
        outcome
    }

    fn fail(&mut self, definition: Option<BindingId>, kind: TypeErrorKind) {
        if matches!(kind, TypeErrorKind::Interrupted) {
            self.give_ups += MOST_GIVE_UPS;
        } else if !kind.is_refutation() {
            self.give_ups += 1;
        }
        self.errors.push(TypeError { definition, kind });
    }

    /// Counts the declarations of a failed definition as seen, so that what waits for them closes.
    fn skip(&mut self, definition: Option<BindingId>) {
        let program = self.program;
        let body = definition.map(|binding| program.bindings[binding].body).or(program.process);
        for binding in body.into_iter().flat_map(|body| bindings_within(program, body)).chain(definition) {
            let name = program.bindings[binding].name;
            self.failed.push(name);
            if let Some(closing) = &mut self.closing {
                closing.declared(name);
            }
            if program.names[name].kind == NameKind::Defined && !program.names[name].is_given() {
                self.assumptions[name] = Assumption::default();
            }
        }
        if let Some(closing) = &mut self.closing {
            closing.commit();
        }
        self.forget_closed();
    }

    /// Reports the last picture, in which `names` are labelled, and the statistics.
    fn conclude(&mut self, names: &[(Option<Name>, Type)]) {
        if self.errors.is_empty() || !names.is_empty() {
            self.engine.solver.watch.picture(&mut self.engine.graph, self.program, names);
        }
        if self.engine.solver.watch.statistics {
            self.engine.solver.measure(&mut self.engine.graph, 0);
            _ = self.engine.solver.watch.tell(
                &Event::Statistics(self.engine.solver.statistics),
                &Types::new(),
                self.program,
            );
        }
    }

    fn finish(mut self, process: Option<Type>) -> Typing {
        let program = self.program;
        let listed =
            program.free.iter().copied().chain(program.definitions().map(|binding| program.bindings[binding].name));
        let named = listed
            .filter_map(|name| Some((Some(name), self.assumptions[name].reference?.ty)))
            .chain(process.map(|ty| (None, ty)));
        self.conclude(&if self.engine.solver.watch.pictures { named.collect() } else { Vec::new() });
        let detail = self.engine.settings.detail.then(|| self.detail());
        let clean = self.errors.is_empty();
        let causes = if clean { Vec::new() } else { resting_on(program, &self.failed) };
        self.failed.sort_unstable();
        let mut exporter = Exporter::for_answer(&mut self.engine.graph, &mut self.types);
        exporter.reuse(&self.recycling.imports);
        let entry = |ty: TypeRef, index: usize| Entry { ty, assumes: causes.get(index).copied().flatten() };
        let mut entries = |names: &mut dyn Iterator<Item = Name>| -> Vec<(Name, Entry)> {
            let typed = names.filter(|name| self.failed.binary_search(name).is_err());
            typed
                .filter_map(|name| Some((name, entry(self.assumptions[name].export(&mut exporter)?, name.index()))))
                .collect()
        };
        // An error may hide a use of a free name, and so leave its type too general.
        let mut free = if clean { entries(&mut program.free.iter().copied()) } else { Vec::new() };
        let mut definitions = entries(&mut program.definitions().map(|binding| program.bindings[binding].name));
        let mut process = process.map(|ty| entry(exporter.export(ty), program.names.len()));
        drop_padding(&mut self.types);
        if self.engine.settings.recursive_types {
            let entries = free.iter_mut().chain(&mut definitions).map(|(_, entry)| entry).chain(&mut process);
            entries.for_each(|entry| entry.ty = minimise(&mut self.types, entry.ty));
        }
        Typing {
            types: self.types,
            free,
            definitions,
            process,
            errors: self.errors,
            cut_short: self.cut_short,
            detail,
            lost_results: Vec::new(),
            coarse: Vec::new(),
        }
    }
}
