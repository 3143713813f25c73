//! Types one top-level `let`, in as few attempts as it needs.
//!
//! The first attempt is quick: it keeps no places and no undo log, and halts at any error. Correct code
//! needs no other. A careful attempt then finds the errors.
//!
//! ⊢D and ⊢M know less at a recursive use than OCaml does, and so might choose another label. Yet they
//! must accept all that OCaml accepts. So the quick attempt also tests whether each group has the very
//! types that OCaml's rule gives it (see `recursion`). If one may not, the `let` is typed by OCaml's rule,
//! which leaves hints at its choices, and then again with those hints. A value whose type is more
//! general keeps both schemes:
//!
//! ```text
//! type a = { x : int }  type b = { x : bool }
//! let rec id v = v and g (r : a) = id r      id : 'a -> 'a, and for OCaml a -> a
//! let h r = (id r).x + 1                     OCaml's scheme says that x is a's label
//! ```

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Checker;
use super::probes::Probing;
use super::terms::bindings::Bound;
use super::terms::hints::Hints;
use super::terms::patterns::PatternState;
use super::terms::recursion::Recursion;
use super::types::instances::Variables;
use crate::System;
use crate::engine::graph::{Level, Place, TOP, Type};
use crate::engine::watch::{Statistics, Watch};
use crate::ocaml::error::{Error, ErrorKind, Severity};
use crate::ocaml::model::signature::Value;
use crate::ocaml::model::template::{CellId, Op, Template};
use crate::ocaml::syntax::{Let, Word};
use crate::text::{Span, Symbol};

/// After giving up on this many definitions, the checker leaves the rest unexamined.
const MOST_GIVE_UPS: usize = 8;
/// So it does after this many solver steps on definitions that it refuted.
const MOST_REFUTING_STEPS: u64 = 10_000_000;
/// Each error in a `let` costs one more attempt, so only this many of its bindings get one.
const MOST_ERRORS_IN_LET: usize = 64;
/// The pictures of one file show at most this many names.
const MOST_PICTURED_NAMES: usize = 400;

/// How an attempt is made.
#[derive(Clone, Copy, Default)]
pub(super) struct Rules {
    pub system: System,
    /// Whether it keeps places and an undo log, reports errors, and goes on after them.
    pub is_careful: bool,
    /// Whether it halts as soon as its types may differ from OCaml's.
    pub tests_agreement: bool,
    /// Whether it stands for OCaml: it takes OCaml's schemes of earlier values, and leaves hints.
    pub is_ocaml: bool,
    /// Whether the solver gives up long before its bound, as there is another way to an answer.
    pub gives_up_early: bool,
    /// Whether the solver is tried in the cases on a GADT too, without their equations.
    pub ignores_equations: bool,
    /// Whether the listener hears the trace, the pictures and the statistics of this attempt.
    pub is_watched: bool,
}

/// What an attempt has met so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Findings {
    pub has_failed: bool,
    /// The binding of the top-level `let` that has the first error.
    pub failed_binding: Option<usize>,
    /// Whether it has used something that an error has left without a type. Type errors are then not reported.
    pub is_tainted: bool,
    pub has_inequalities: bool,
    pub has_variants: bool,
    /// Whether its types may differ from OCaml's.
    pub disagrees: bool,
    /// Whether an inequality has met what the solver cannot follow: a local equation, or a local module's value.
    pub needs_ocaml_rule: bool,
    /// Whether the solver has done without a local equation, so that an error proves nothing.
    pub has_ignored_equations: bool,
    /// Whether only a careful attempt can tell if two types are equal.
    pub needs_care: bool,
}

/// What the listener wants to hear.
#[derive(Clone, Copy, Default)]
pub(super) struct Watched {
    trace: bool,
    pictures: bool,
    pub statistics: bool,
}

/// The state of the current attempt. Between attempts it is that of a careful one.
#[derive(Default)]
pub(super) struct Attempt {
    pub rules: Rules,
    pub findings: Findings,
    /// Whether checking returns at once.
    pub is_halted: bool,
    /// Whether an expression is being checked, so that the graph must stay.
    pub in_expression: bool,
    /// While this is not zero, nothing is reported.
    pub silenced: usize,
    /// Whether each unification makes an occurs check.
    checks_eagerly: bool,
    pub errors: Vec<Error>,
    /// The binding of the top-level `let` that is being checked, and those that are passed over.
    pub binding: usize,
    pub skipped: FxHashSet<usize>,
    /// The failed value that this binding has used.
    pub assumes: Option<Symbol>,
    pub depth: u32,
    /// Whether the expression so far may have an effect, in the sense of the value restriction.
    pub is_expansive: bool,
    /// The named type variables of the current item, and their level.
    pub type_variables: FxHashMap<Symbol, Type>,
    pub item_level: Level,
    /// The names that the enclosing `let`s without `rec` define: each with its right side, and whether that is a function.
    pub defining: Vec<(Symbol, Span, bool)>,
    pub recursion: Recursion,
    pub patterns: PatternState,
    pub hints: Hints,
    pub watched: Watched,
    pub statistics: Statistics,
    pub probing: Option<Box<Probing>>,
}

impl Attempt {
    pub fn new(watch: &Watch) -> Attempt {
        let watched = Watched { trace: watch.trace, pictures: watch.pictures, statistics: watch.statistics };
        Attempt { watched, ..Attempt::default() }
    }
}

/// What a `let` defines. Most define one value.
pub(super) type Values = SmallVec<[(Word, Value); 1]>;

/// What an attempt gave. Nothing of it counts until it is committed.
struct Outcome {
    findings: Findings,
    errors: Vec<Error>,
    values: Values,
    /// What it has made of the weak variables.
    links: Vec<(CellId, Template)>,
}

impl Outcome {
    fn is_typed(&self) -> bool {
        !self.findings.has_failed && !self.findings.needs_ocaml_rule
    }
}

impl Checker<'_> {
    /// Types a `let` that is in no expression, and gives its values.
    pub(super) fn top_level_let(&mut self, group: &Let, span: Span) -> Values {
        self.drop_graph();
        self.make_room_for(span);
        self.attempt.hints.clear();
        self.attempt.skipped.clear();
        let has_given_up =
            self.progress.give_ups >= MOST_GIVE_UPS || self.progress.refuting_steps > MOST_REFUTING_STEPS;
        let outcome = if has_given_up {
            self.progress.checked.cut_short = true;
            self.pass_over(group)
        } else {
            self.decide(group, span)
        };
        self.keep_notes();
        let Watched { trace, pictures, statistics } = self.attempt.watched;
        if (trace || pictures || statistics) && !self.progress.checked.cut_short {
            self.attempt.skipped.clear();
            self.try_let(group, Rules { is_watched: true, ..self.careful_rules() });
        }
        self.show_to_inspector(span, &outcome.errors);
        self.follow_module_rules();
        self.commit_links(&outcome.links);
        outcome.links.iter().for_each(|&(cell, _)| self.templates.cells[cell].filled_by = Some(span));
        self.progress.checked.errors.extend(outcome.errors);
        outcome.values
    }

    fn careful_rules(&self) -> Rules {
        Rules { system: self.options.settings.system, is_careful: true, ..Rules::default() }
    }

    fn decide(&mut self, group: &Let, span: Span) -> Outcome {
        let careful = self.careful_rules();
        if self.options.settings.iterations.is_some() {
            return self.diagnose(group, careful);
        }
        let is_decidable = careful.system.is_decidable();
        let quick = Rules { is_careful: false, tests_agreement: !is_decidable, gives_up_early: true, ..careful };
        let first = self.try_let(group, quick);
        if first.is_typed() && !first.findings.disagrees {
            return first;
        }
        if !first.findings.has_inequalities && !first.findings.disagrees {
            return self.diagnose(group, careful);
        }

        let by_ocaml = self.try_let(group, Rules { system: System::ForallB, is_ocaml: true, ..Rules::default() });
        if by_ocaml.is_typed() {
            return self.improve(group, by_ocaml);
        }
        let general = self.diagnose_beyond_ocaml(group, Rules { ignores_equations: true, ..careful });
        // Through a variant a type may be cyclic, and the solver's refutation is then none.
        let is_doubtful = general.findings.has_variants && !general.errors.is_empty();
        if general.findings.needs_ocaml_rule || is_doubtful {
            return self.diagnose(group, Rules { system: System::ForallB, ..careful });
        }
        if general.errors.is_empty() && !general.findings.is_tainted {
            self.progress.checked.beyond_ocaml.push(span);
        }
        general
    }

    /// Types what OCaml's rule refuses. The hints that it left on the way may be wrong, and so come second.
    fn diagnose_beyond_ocaml(&mut self, group: &Let, rules: Rules) -> Outcome {
        let hints = std::mem::take(&mut self.attempt.hints);
        let unhinted = self.diagnose(group, rules);
        let is_refused = |error: &Error| error.kind.severity() != Severity::Unknown;
        if hints.is_empty() || unhinted.errors.is_empty() || !unhinted.errors.iter().all(is_refused) {
            return unhinted;
        }
        self.attempt.skipped.clear();
        self.attempt.hints = hints;
        let hinted = self.try_let(group, Rules { gives_up_early: true, ..rules });
        if hinted.is_typed() {
            return hinted;
        }
        self.attempt.hints.clear();
        unhinted
    }

    /// Types again, with polymorphic recursion, what OCaml accepts. Its weak variables stay OCaml's.
    fn improve(&mut self, group: &Let, mut by_ocaml: Outcome) -> Outcome {
        let first_new_cell = self.templates.cells.next_idx();
        let rules = Rules { gives_up_early: by_ocaml.findings.has_variants, ..self.careful_rules() };
        let general = self.try_let(group, rules);
        let was_stopped = |error: &Error| match error.kind {
            ErrorKind::Undecided(_) => self.options.settings.bound.is_some() && !rules.gives_up_early,
            ErrorKind::Interrupted => true,
            _ => false,
        };
        if general.errors.iter().any(was_stopped) {
            return self.diagnose(group, rules);
        }
        if general.errors.iter().any(|error| error.kind.severity() == Severity::Unknown) {
            self.choose(|it| _ = it.unimproved.insert(group.bindings[0].pattern.span));
        }
        if !general.is_typed() {
            return by_ocaml;
        }
        self.follow_module_rules();
        self.commit_links(&by_ocaml.links);
        for ((word, value), (_, Value { scheme, .. })) in by_ocaml.values.iter_mut().zip(general.values) {
            let is_new_cell = |op: &Op| matches!(op, Op::Cell(cell) if *cell >= first_new_cell);
            if !self.templates.get(scheme).iter().any(is_new_cell)
                && self.subsumes(scheme, value.scheme, word.span)
                && !self.subsumes(value.scheme, scheme, word.span)
            {
                (value.scheme, value.ocaml_scheme) = (scheme, Some(value.scheme));
            }
        }
        by_ocaml
    }

    /// Whether the first scheme is at least as general as the second.
    pub(super) fn subsumes(&mut self, general: Template, special: Template, span: Span) -> bool {
        self.engine.level = TOP + 1;
        let special = self.instance(special, &mut Variables::rigid(self.engine.level), span);
        let general = self.instance(general, &mut Variables::default(), span);
        let subsumes = self.engine.graph.unify(special, general, Place::NONE).is_ok();
        self.forget_graph();
        subsumes
    }

    /// Finds an error in each binding that has one. The others are typed as if those had any type.
    fn diagnose(&mut self, group: &Let, rules: Rules) -> Outcome {
        self.attempt.skipped.clear();
        let (mut errors, mut has_variants) = (Vec::new(), false);
        let (give_ups, steps) = (self.progress.give_ups, self.engine.solver.statistics.steps);
        let mut outcome = loop {
            let mut outcome = self.try_let(group, rules);
            has_variants |= outcome.findings.has_variants;
            let Some(failed) = outcome.findings.failed_binding else { break outcome };
            if outcome.findings.needs_ocaml_rule {
                self.progress.give_ups = give_ups;
                return outcome;
            }
            let worst = outcome.errors.iter().map(|error| error.kind.severity()).max();
            let is_interrupted = outcome.errors.iter().any(|error| matches!(error.kind, ErrorKind::Interrupted));
            errors.append(&mut outcome.errors);
            self.progress.give_ups +=
                if is_interrupted { MOST_GIVE_UPS } else { usize::from(worst == Some(Severity::Unknown)) };
            let is_first_failure = self.attempt.skipped.insert(failed);
            let are_others_left = self.attempt.skipped.len() < group.bindings.len();
            let is_too_much =
                self.attempt.skipped.len() >= MOST_ERRORS_IN_LET || self.progress.give_ups >= MOST_GIVE_UPS;
            self.progress.checked.cut_short |= are_others_left && is_too_much;
            if worst == Some(Severity::Invalid) || !is_first_failure || is_too_much {
                break self.pass_over(group);
            }
        };
        if errors.iter().any(|error| error.kind.severity() == Severity::Untypable) {
            self.progress.refuting_steps += self.engine.solver.statistics.steps - steps;
        }
        (outcome.errors, outcome.findings.has_variants) = (errors, has_variants);
        outcome
    }

    /// Gives each name of a `let` any type.
    fn pass_over(&mut self, group: &Let) -> Outcome {
        self.attempt.skipped = (0..group.bindings.len()).collect();
        Outcome { errors: Vec::new(), ..self.try_let(group, self.careful_rules()) }
    }

    fn try_let(&mut self, group: &Let, rules: Rules) -> Outcome {
        self.follow(rules);
        self.attempt.in_expression = true;
        let before = std::mem::take(&mut self.engine.solver.statistics);
        let mark = self.scope.mark();
        let bound = self.item_let(group, true);
        self.scope.leave(mark);
        self.check_named_tags();
        self.check_occurrences(group);
        let is_complete = !self.attempt.findings.has_failed && !self.attempt.is_halted;
        if rules.is_watched {
            self.show_graph(&bound);
        }
        self.engine.solver.statistics.steps += before.steps;
        self.close_notes(is_complete);
        let (mut values, mut links) = (Values::new(), Vec::new());
        if is_complete {
            self.claim_cells();
            for bound in &bound {
                values.push((self.tables.locals[bound.name].word, self.freeze_bound(bound, TOP)));
            }
            links = self.cell_links();
        }
        let findings = self.attempt.findings;
        let mut errors = std::mem::take(&mut self.attempt.errors);
        let definition = findings.failed_binding.map(|binding| group.bindings[binding].pattern.span);
        errors.iter_mut().for_each(|error| error.definition = definition);
        self.attempt.in_expression = false;
        self.forget_graph();
        if findings.needs_care && !rules.is_careful {
            return self.try_let(group, Rules { is_careful: true, ..rules });
        }
        // One occurs check serves a whole `let`. If it fails, a check at each unification finds the place.
        let is_cyclic = errors.iter().any(|error| matches!(error.kind, ErrorKind::Cyclic));
        if is_cyclic && !rules.is_watched && !self.attempt.checks_eagerly {
            self.attempt.checks_eagerly = true;
            let outcome = self.try_let(group, rules);
            self.attempt.checks_eagerly = false;
            return outcome;
        }
        Outcome { findings, errors, values, links }
    }

    /// A cycle comes before any other type error, which it may have caused.
    fn check_occurrences(&mut self, group: &Let) {
        if self.options.settings.recursive_types || !self.engine.graph.has_cycle() {
            return;
        }
        if !self.attempt.checks_eagerly && !self.attempt.findings.is_tainted {
            self.attempt.errors.retain(|error| error.kind.severity() == Severity::Invalid);
            self.attempt.findings.has_failed = false;
        }
        self.report(group.bindings[self.attempt.binding].pattern.span, ErrorKind::Cyclic);
    }

    /// Tells the listener of the graph, and adds to the statistics.
    fn show_graph(&mut self, bound: &[Bound]) {
        let solver = &mut self.engine.solver;
        let has_grown = self.attempt.errors.iter().any(|error| matches!(error.kind, ErrorKind::Growth(_)));
        if self.attempt.errors.is_empty() {
            let shown = bound.iter().take(MOST_PICTURED_NAMES.saturating_sub(self.progress.pictured_names));
            let named: Vec<_> = shown.map(|it| (Some(it.name), self.tables.locals[it.name].reference.ty)).collect();
            self.progress.pictured_names += named.len();
            if !named.is_empty() {
                solver.watch.picture(&mut self.engine.graph, &self.tables, &named);
            }
            solver.measure(&mut self.engine.graph, 0);
        } else if !has_grown {
            // The solver has shown a growing type already, before it undid it.
            solver.record_failed_graph(&mut self.engine.graph, &self.tables, 0);
        }
        let (total, new) = (&mut self.attempt.statistics, solver.statistics);
        total.inequalities += new.inequalities;
        total.steps += new.steps;
        (total.nodes, total.depth) = (total.nodes.max(new.nodes), total.depth.max(new.depth));
    }

    /// Checks an expression that is a part of a module, and of no other expression.
    pub(super) fn as_item<R>(&mut self, span: Span, check: impl FnOnce(&mut Self) -> R) -> R {
        let (level, checked) = (self.engine.level, self.engine.graph.binding_count());
        self.engine.level += 1;
        (self.attempt.in_expression, self.attempt.item_level) = (true, self.engine.level);
        let result = check(self);
        self.refuse_cycles(checked, span, ErrorKind::Cyclic);
        (self.attempt.in_expression, self.engine.level) = (false, level);
        self.attempt.type_variables.clear();
        self.progress.checked.errors.append(&mut self.attempt.errors);
        self.follow_module_rules();
        result
    }

    /// Starts an attempt.
    pub(super) fn follow(&mut self, rules: Rules) {
        let (attempt, engine) = (&mut self.attempt, &mut self.engine);
        (attempt.rules, attempt.findings, attempt.is_halted) = (rules, Findings::default(), false);
        (attempt.binding, attempt.assumes) = (0, None);
        engine.settings.system = rules.system;
        engine.graph.keeps_undo_log = rules.is_careful;
        engine.graph.eager_occurs_checks = if attempt.checks_eagerly { engine.type_limit } else { 0 };
        // Only the inequalities that the listener hears of are counted.
        engine.graph.images.dropped = attempt.statistics.inequalities as usize;
        engine.solver.budget.gives_up_early = rules.gives_up_early;
        let Watched { trace, pictures, statistics } =
            if rules.is_watched { attempt.watched } else { Watched::default() };
        let watch = &mut engine.solver.watch;
        (watch.trace, watch.pictures, watch.statistics) = (trace, pictures, statistics);
    }

    /// Declarations and modules are checked once, and with care. An expression in them follows OCaml's rule.
    pub(super) fn follow_module_rules(&mut self) {
        let system = self.options.settings.system.min(System::ForallB);
        self.follow(Rules { system, ..self.careful_rules() });
    }
}
