//! Checks a failed `let` again with a hole in it, for those who look for the mistake.
//!
//! A probe goes on after a failure, and lists the places of all. It leaves the scope as it was.

use super::Checker;
use super::attempts::Rules;
use super::choices::ValueChoice;
use crate::System;
use crate::engine::graph::{Exporter, TOP, Type};
use crate::notation::Constructor;
use crate::ocaml::error::{Error, Severity};
use crate::ocaml::syntax::{Hole, Let};
use crate::text::Span;
use crate::types::{Shape, TypeRef, Types};

/// Looks on while a file is checked.
pub trait Inspector {
    /// Hears of each `let` and expression of a structure, with its errors, before its names come into scope.
    fn inspect(&mut self, checker: &mut Checker, item: Span, errors: &[Error]);
}

/// What to check.
#[derive(Clone, Copy)]
pub struct Question<'q> {
    /// Each group is in the scope of those before it.
    pub groups: &'q [Let<'q>],
    /// The positions of the last group's bindings that are taken to have any type.
    pub skipped: &'q [usize],
    /// The rule for recursion.
    pub system: System,
    /// Whether to give the first error in full, and what each name means.
    pub explains: bool,
}

/// What a probe found.
#[derive(Default)]
pub struct Probe {
    /// Where checking failed, in order.
    pub failures: Vec<Span>,
    /// Whether every name had a meaning, and no limit was reached.
    pub is_conclusive: bool,
    /// The first error, if the question asks for it.
    pub error: Option<Error>,
    /// Likewise: each use of a value without a module that this file binds, with the place of its binder.
    pub uses: Vec<(Span, Span)>,
    /// The types at the hole, if there is one.
    pub hole: Option<HoleTypes>,
    /// A measure of the work: the nodes that it made or searched, and the solver's steps.
    pub steps: usize,
}

/// The types at a hole, once all else is checked.
pub struct HoleTypes {
    /// The nodes of the two types.
    pub types: Types,
    /// The name of each constructor in them.
    pub constructors: Vec<(Constructor, String)>,
    /// The type that would fit in the hole, also as text.
    pub wanted: (TypeRef, String),
    /// The type of the expression that it covers, if that is checked.
    pub own: Option<(TypeRef, String)>,
}

/// What the current probe has met.
#[derive(Default)]
pub(super) struct Probing {
    /// Whether type errors are only counted.
    pub is_quiet: bool,
    failures: Vec<Span>,
    has_doubts: bool,
    hole: Option<(Type, Option<Type>)>,
}

impl<'a> Checker<'a> {
    /// Lets `inspector` look on from now on.
    pub fn set_inspector(&mut self, inspector: &'a mut dyn Inspector) {
        self.inspector = Some(inspector);
    }

    #[inline]
    pub(super) fn show_to_inspector(&mut self, item: Span, errors: &[Error]) {
        if let Some(inspector) = self.inspector.take() {
            inspector.inspect(self, item, errors);
            self.inspector = Some(inspector);
        }
    }

    /// Answers a question in the current scope. Only an [`Inspector`] may ask.
    pub fn probe(&mut self, question: Question) -> Probe {
        self.attempt.hints.clear();
        self.attempt.skipped = question.skipped.iter().copied().collect();
        self.attempt.probing = Some(Box::new(Probing { is_quiet: !question.explains, ..Probing::default() }));
        self.follow(Rules { system: question.system, is_careful: true, gives_up_early: true, ..Rules::default() });
        self.engine.graph.eager_occurs_checks = self.engine.type_limit;
        let kept_choices = std::mem::replace(&mut self.options.keeps_choices, question.explains);
        let (mark, solver_steps) = (self.scope.mark(), self.engine.solver.statistics.steps);

        self.attempt.in_expression = true;
        for (position, group) in question.groups.iter().enumerate() {
            self.item_let(group, position + 1 == question.groups.len());
        }
        self.check_named_tags();
        let is_cyclic = !self.options.settings.recursive_types && self.engine.graph.has_cycle();
        if let Some(last) = question.groups.last()
            && is_cyclic
        {
            self.note_failure(last.bindings[0].pattern.span, Severity::Untypable);
        }
        self.attempt.in_expression = false;
        self.scope.leave(mark);
        self.options.keeps_choices = kept_choices;

        let Probing { failures, has_doubts, hole, .. } = *self.attempt.probing.take().unwrap_or_default();
        let searched = self.engine.type_limit - self.engine.graph.eager_occurs_checks;
        let solved = self.engine.solver.statistics.steps.saturating_sub(solver_steps) as usize;
        let needs_ocaml_rule = self.attempt.findings.needs_ocaml_rule;
        let probe = Probe {
            failures,
            is_conclusive: !has_doubts && !self.attempt.findings.is_tainted && !needs_ocaml_rule,
            error: std::mem::take(&mut self.attempt.errors).into_iter().next(),
            uses: self.take_uses_of_values(),
            steps: self.engine.graph.len() + searched / 4 + solved,
            hole: hole.map(|(wanted, own)| self.hole_types(wanted, own)),
        };
        self.forget_graph();
        probe
    }

    /// Notes a failure for the current probe, if there is one.
    pub(super) fn note_failure(&mut self, span: Span, severity: Severity) {
        let counts = self.attempt.silenced == 0 && !self.modules.is_reading_unit();
        if let Some(probing) = &mut self.attempt.probing
            && counts
        {
            probing.failures.push(span);
            probing.has_doubts |= severity != Severity::Untypable;
            self.attempt.is_halted |= severity == Severity::Unknown;
        }
    }

    /// A hole has whatever type is expected.
    pub(super) fn check_hole(&mut self, hole: Hole, expected: Type) {
        let own = hole.covers.map(|covered| self.infer(covered));
        if hole.has_one_type && self.engine.graph.lower(expected, TOP).is_err() {
            self.attempt.findings.is_tainted = true;
        }
        if let Some(probing) = &mut self.attempt.probing {
            probing.hole = Some((expected, own));
        }
    }

    fn take_uses_of_values(&mut self) -> Vec<(Span, Span)> {
        let binder = |(word, choice): (Span, ValueChoice)| match choice {
            ValueChoice::Local(binder) => Some((word, binder)),
            ValueChoice::Value(value, None) => Some((word, self.values[value].location.span)),
            ValueChoice::Value(_, Some(_)) => None,
        };
        let mut uses: Vec<_> = std::mem::take(&mut self.choices).values.into_iter().filter_map(binder).collect();
        uses.sort_unstable();
        uses
    }

    fn hole_types(&mut self, wanted: Type, own: Option<Type>) -> HoleTypes {
        let [wanted_text, own_text] = self.describe([wanted, own.unwrap_or(wanted)]);
        let mut types = Types::new();
        let mut exporter = Exporter::for_message(&mut self.engine.graph, &mut types);
        let (wanted, own) = (exporter.export(wanted), own.map(|own| exporter.export(own)));
        let mut constructors: Vec<(Constructor, String)> = Vec::new();
        for shape in &types {
            if let Shape::Apply(path, _) = *shape
                && constructors.iter().all(|known| known.0 != path)
            {
                constructors.push((
                    path,
                    if self.tables.paths.label(path).is_some() { "->".to_owned() } else { self.path_text(path) },
                ));
            }
        }
        HoleTypes { types, constructors, wanted: (wanted, wanted_text), own: own.map(|own| (own, own_text)) }
    }
}
