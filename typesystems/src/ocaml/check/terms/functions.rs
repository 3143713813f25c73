//! Functions: their parameters, labels and locally abstract types.

use super::super::modules::scope::{Entity, Mark};
use super::super::{Checker, RigidKind};
use super::locals::LocalKind;
use super::recursion::CLOSED;
use crate::engine::graph::{Head, Level, Substitution, Type};
use crate::engine::references::Reference;
use crate::engine::site::Site;
use crate::ocaml::Space;
use crate::ocaml::error::{Reason, Role};
use crate::ocaml::model::path::ARROW;
use crate::ocaml::syntax::{self, Case, Expression, Label, Parameter, Pattern, PatternKind, Word};
use crate::text::Span;

/// All that a binder changes for the expression under it.
#[derive(Clone, Copy)]
pub(crate) struct Surroundings {
    scope: Mark,
    level: Level,
    equations: usize,
}

/// Why the body of a function has its type, if the function has its own for this reason.
fn of_result(reason: Reason) -> Reason {
    if let Reason::Argument(function, _) = reason { Reason::Callback(function) } else { reason }
}

impl Checker<'_> {
    #[inline]
    pub(crate) fn surroundings(&self) -> Surroundings {
        Surroundings {
            scope: self.scope.mark(),
            level: self.engine.level,
            equations: self.engine.graph.local_equations.len(),
        }
    }

    #[inline]
    pub(crate) fn restore(&mut self, outside: Surroundings) {
        self.scope.leave(outside.scope);
        self.engine.level = outside.level;
        self.engine.graph.local_equations.truncate(outside.equations);
    }

    /// The parameter and the result of a type that must be a function's with this label.
    #[inline(always)]
    pub(super) fn parameter_of(&mut self, expected: Type, label: Label, span: Span, reason: Reason) -> (Type, Type) {
        let path = self.arrow_path(label);
        let node = self.head(expected);
        if node.head == Head::Apply(path) {
            return (self.engine.graph.part(node, 0), self.engine.graph.part(node, 1));
        }
        self.first_parameter_of(expected, label, span, reason)
    }

    /// The same for a type that is not yet known to be such a function's.
    #[inline(never)]
    fn first_parameter_of(&mut self, expected: Type, label: Label, span: Span, reason: Reason) -> (Type, Type) {
        if label == Label::None
            && let Some(arrow) = self.shape(expected, ARROW, 2)
        {
            return (self.engine.graph.part(arrow, 0), self.engine.graph.part(arrow, 1));
        }
        let (function, parameter, result) = self.fresh_arrow(label, span);
        self.expect(span, expected, function, reason);
        (parameter, result)
    }

    /// A function takes all its parameters before it matches any. So the equations of the earlier ones, which are
    /// those from `known` on, cannot give it a further one.
    #[cold]
    fn parameter_without_equations(&mut self, expected: Type, label: Label, span: Span, known: usize) -> (Type, Type) {
        let own = self.engine.graph.local_equations.split_off(known);
        let parts = self.parameter_of(expected, label, span, Reason::Role(span, Role::Parameter));
        self.engine.graph.local_equations.extend(own);
        parts
    }

    /// A new arrow, its parameter and its result.
    #[inline]
    pub(super) fn fresh_arrow(&mut self, label: Label, span: Span) -> (Type, Type, Type) {
        let (mut parameter, result) = (self.engine.fresh(), self.engine.fresh());
        if let Label::Optional(_) = label {
            parameter = self.apply(self.modules.built_in.option, &[parameter], span);
        }
        let (path, place) = (self.arrow_path(label), self.place(span));
        (self.engine.graph.add_at(self.engine.level, Head::Apply(path), &[parameter, result], place), parameter, result)
    }

    /// (abs): `fun parameters : result -> body`, which starts at `span`. There may be no parameter.
    pub(super) fn function(
        &mut self,
        parameters: &[Parameter],
        result: Option<&syntax::Type>,
        body: &Expression,
        mut span: Span,
        mut expected: Type,
        mut reason: Reason,
    ) {
        let (outside, was_expansive) = (self.surroundings(), self.attempt.is_expansive);
        let mut rest = parameters;
        while let [Parameter::Value { label, pattern, default }, others @ ..] = rest {
            let (mut parameter, result) = if self.engine.graph.local_equations.len() > outside.equations {
                self.parameter_without_equations(expected, *label, span, outside.equations)
            } else {
                self.parameter_of(expected, *label, span, reason)
            };
            if let Some(default) = default {
                parameter = self.split(parameter, self.modules.built_in.option, 1, pattern.span, reason)[0];
                if let PatternKind::Annotated(_, written) = pattern.kind {
                    let annotation = self.annotation(written);
                    self.expect(pattern.span, parameter, annotation, Reason::Context);
                }
                self.check(default, parameter, Reason::Context);
            }
            self.bind_parameter(pattern, parameter);
            (rest, expected, reason) = (others, result, of_result(reason));
            if let [Parameter::Value { pattern: next, .. }, ..] = others {
                span.start = next.span.start;
            }
        }
        let takes_a_value = rest.len() < parameters.len();
        match (rest, result) {
            ([Parameter::Type(word), others @ ..], _) => {
                self.with_abstract_type(*word, span, expected, reason, |this, ty| {
                    this.function(others, result, body, span, ty, Reason::Context)
                });
            }
            (_, Some(written)) => {
                let annotation = self.annotation(written);
                self.check_argument(body, annotation, Reason::Annotation(written.span));
                self.expect(body.span, expected, annotation, reason);
            }
            (_, None) if self.engine.graph.local_equations.len() > outside.equations => {
                self.check_refined(body, expected, reason, outside.equations);
            }
            (_, None) => self.check(body, expected, reason),
        }
        self.restore(outside);
        // What happens under `fun` does not happen when the function is built.
        if takes_a_value {
            self.attempt.is_expansive = was_expansive;
        }
    }

    pub(super) fn function_of_cases(&mut self, cases: &[Case], span: Span, expected: Type, reason: Reason) {
        let (outside, was_expansive) = (self.surroundings(), self.attempt.is_expansive);
        let (parameter, result) = self.parameter_of(expected, Label::None, span, reason);
        if let Some((body, ty, reason)) = self.cases_of(parameter, cases, result, of_result(reason)) {
            self.check(body, ty, reason);
        }
        self.restore(outside);
        self.attempt.is_expansive = was_expansive;
    }

    /// Brings the variables of a parameter into scope.
    #[inline(always)]
    pub(super) fn bind_parameter(&mut self, pattern: &Pattern, ty: Type) {
        match pattern.kind {
            PatternKind::Any => {}
            PatternKind::Variable(word) => {
                _ = self.bind_local(word, Reference::monomorphic(ty), CLOSED, LocalKind::Plain)
            }
            _ => self.match_parameter(pattern, ty),
        }
    }

    /// Brings the `a` of `(type a)` into scope.
    pub(super) fn bind_abstract_type(&mut self, word: Word, rigid: Type) {
        let cell = self.cell_for(rigid, word.span);
        self.choose(|it| _ = it.abstract_types.insert(word.span, cell));
        self.scope.push(Space::Type, word.symbol, Entity::Rigid(cell));
    }

    /// (gen), then (inst): within `check` the type is rigid, and outside it can be any.
    fn with_abstract_type(
        &mut self,
        word: Word,
        span: Span,
        expected: Type,
        reason: Reason,
        check: impl FnOnce(&mut Self, Type),
    ) {
        let (outside, level) = (self.surroundings(), self.engine.level);
        self.engine.level += 1;
        let (rigid, general) = (self.rigid(word.symbol, RigidKind::Abstract, level + 1), self.engine.fresh());
        self.bind_abstract_type(word, rigid);
        let ((), waits_for) = self.waiting(|this| this.descend(span, |this| check(this, general)));
        self.restore(outside);
        let instance = self.local_instance(general, level, span);
        self.expect(span, expected, instance, reason);
        if waits_for != CLOSED {
            let site = Site::Forall(self.place(span));
            self.require(
                Substitution { site, fixed: level, home: level, source: general, target: instance },
                waits_for,
                false,
            );
        }
    }
}
