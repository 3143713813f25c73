//! What matches a value against patterns: `match`, `function`, `try` and parameters.
//!
//! Around a case at level L, the existential types of its pattern live at L + 1, where its body is
//! checked. The value and the patterns are checked at L + 2, so that their variables are generalised.

use std::ops::Range;

use smallvec::SmallVec;

use super::super::Checker;
use super::Goal;
use super::patterns::Mode;
use super::recursion::CLOSED;
use crate::engine::graph::{Head, Level, Type};
use crate::ocaml::error::{ErrorKind, Reason, Role, Rule};
use crate::ocaml::syntax::{Case, Expression, ExpressionKind, Let, LetBinding, Pattern, PatternKind};
use crate::text::Span;

/// The value that some patterns match.
#[derive(Clone, Copy)]
struct Scrutinee {
    ty: Type,
    waits_for: u32,
    /// Why a pattern must have its type.
    reason: Reason,
}

/// What the pattern of a case binds and assumes.
struct Matched {
    variables: Range<usize>,
    equations: Vec<(Head, Type)>,
    has_gadt: bool,
}

/// Whether a pattern has a side that matches a value, and one that matches an exception or an effect.
fn sides(pattern: &Pattern) -> (bool, bool) {
    match pattern.kind {
        PatternKind::Exception(_) | PatternKind::Effect(..) => (false, true),
        PatternKind::Or(all) => all
            .iter()
            .map(|side| crate::deep(|| sides(side)))
            .fold((false, false), |one, other| (one.0 || other.0, one.1 || other.1)),
        PatternKind::Annotated(inner, _) | PatternKind::Open(_, inner) => crate::deep(|| sides(inner)),
        _ => (true, false),
    }
}

impl Checker<'_> {
    pub(super) fn match_with<'e>(
        &mut self,
        value: &Expression,
        cases: &'e [Case<'e>],
        span: Span,
        expected: Type,
        reason: Reason,
    ) -> Option<Goal<'e>> {
        if !cases.iter().any(|case| sides(&case.pattern).0) {
            self.report(span, ErrorKind::Malformed(Rule::ValueCase));
        }
        let scrutinee = self.scrutinee(value.span, |this| this.infer(value));
        self.cases(scrutinee, cases, true, expected, reason)
    }

    /// Rises two levels, and types the value there.
    fn scrutinee(&mut self, span: Span, infer: impl FnOnce(&mut Self) -> Type) -> Scrutinee {
        let (level, outside) = (self.engine.level, std::mem::take(&mut self.attempt.is_expansive));
        self.engine.level += 2;
        let (ty, waits_for) = self.waiting(infer);
        self.restrict_if(self.attempt.is_expansive, ty, level, waits_for, span);
        self.attempt.is_expansive |= outside;
        Scrutinee { ty, waits_for, reason: Reason::Role(span, Role::Pattern) }
    }

    /// The cases of a function, whose parameter has one type.
    pub(super) fn cases_of<'e>(
        &mut self,
        parameter: Type,
        cases: &'e [Case<'e>],
        expected: Type,
        reason: Reason,
    ) -> Option<Goal<'e>> {
        self.engine.level += 2;
        let first = Reason::Role(cases.first()?.pattern.span, Role::Pattern);
        self.cases(Scrutinee { ty: parameter, waits_for: CLOSED, reason: first }, cases, false, expected, reason)
    }

    /// The cases of `try`.
    pub(super) fn handlers<'e>(&mut self, cases: &'e [Case<'e>], expected: Type, reason: Reason) -> Option<Goal<'e>> {
        let exn = self.constant(self.modules.built_in.exn, cases.first()?.pattern.span);
        for case in cases.iter().filter(|case| case.pattern.any_within(|it| matches!(it, PatternKind::Exception(_)))) {
            self.report(case.pattern.span, ErrorKind::Malformed(Rule::HandlerPlace));
        }
        self.engine.level += 2;
        self.cases(Scrutinee { ty: exn, waits_for: CLOSED, reason: Reason::Context }, cases, true, expected, reason)
    }

    /// OCaml checks all the patterns before any body. Gives the last body, with its variables in scope.
    fn cases<'e>(
        &mut self,
        scrutinee: Scrutinee,
        cases: &'e [Case<'e>],
        may_handle: bool,
        expected: Type,
        mut reason: Reason,
    ) -> Option<Goal<'e>> {
        let (first, level) = (self.attempt.patterns.variables.len(), self.engine.level - 1);
        let mode = Mode { handled: may_handle.then_some(expected), ..Mode::of_case(level) };
        let mut matched: SmallVec<[Matched; 4]> = SmallVec::new();
        let refutes = cases.iter().any(|case| matches!(case.body.kind, ExpressionKind::Unreachable));
        self.attempt.patterns.outline = refutes.then(Box::default);
        self.whole_patterns(cases.iter().map(|case| &case.pattern), scrutinee.ty, |this, pattern, ty| {
            matched.push(this.case_pattern(pattern, Scrutinee { ty, ..scrutinee }, mode));
        });
        if let Some(mut outline) = self.attempt.patterns.outline.take() {
            self.check_refutations(cases, &mut outline, scrutinee.ty, level);
        }
        self.engine.level = level;
        let (outside, mut last) = (self.surroundings(), None);
        for (position, (case, matched)) in cases.iter().zip(matched).enumerate() {
            let (has_gadt, known) = (matched.has_gadt, self.engine.graph.local_equations.len());
            self.enter_case(matched, scrutinee.waits_for);
            if let Some(guard) = case.guard {
                if sides(&case.pattern) == (true, true) {
                    self.report(case.pattern.span, ErrorKind::Malformed(Rule::MixedGuard));
                }
                let bool = self.constant(self.modules.built_in.bool, guard.span);
                self.check(guard, bool, Reason::Role(case.pattern.span, Role::Guard));
            }
            if has_gadt {
                reason = self.check_refined(case.body, expected, reason, known);
                self.restore(outside);
            } else if position + 1 == cases.len() {
                last = Some((case.body, expected, reason));
            } else {
                reason = self.check_branch(case.body, expected, reason);
                self.restore(outside);
            }
        }
        self.attempt.patterns.variables.truncate(first);
        last
    }

    fn case_pattern(&mut self, pattern: &Pattern, scrutinee: Scrutinee, mode: Mode) -> Matched {
        let (first, outside) = (self.attempt.patterns.variables.len(), self.surroundings());
        let known = self.engine.graph.local_equations.len();
        self.pattern(pattern, scrutinee.ty, scrutinee.reason, mode);
        self.check_bound_once(first, "binding of");
        let assumed = &mut self.engine.graph.local_equations;
        let equations = if assumed.len() > known { assumed.split_off(known) } else { Vec::new() };
        self.restore(outside);
        let has_gadt = std::mem::take(&mut self.attempt.patterns.has_gadt);
        Matched { variables: first..self.attempt.patterns.variables.len(), equations, has_gadt }
    }

    fn enter_case(&mut self, matched: Matched, waits_for: u32) {
        if !matched.equations.is_empty() {
            self.engine.graph.local_equations.extend(matched.equations);
        }
        matched.variables.for_each(|variable| _ = self.bind_pattern_variable(variable, waits_for));
    }

    /// Matches one pattern, two levels up, and enters its case.
    fn only_case(&mut self, pattern: &Pattern, scrutinee: Scrutinee) {
        let (first, level): (usize, Level) = (self.attempt.patterns.variables.len(), self.engine.level - 1);
        let mut matched = None;
        self.whole_patterns(std::iter::once(pattern), scrutinee.ty, |this, pattern, ty| {
            matched = Some(this.case_pattern(pattern, Scrutinee { ty, ..scrutinee }, Mode::of_case(level)));
        });
        self.engine.level = level;
        matched.into_iter().for_each(|matched| self.enter_case(matched, scrutinee.waits_for));
        self.attempt.patterns.variables.truncate(first);
    }

    /// `let pattern = value in`, as a `match` with one case.
    pub(super) fn match_binding(&mut self, binding: &LetBinding) {
        let scrutinee = self.scrutinee(binding.body.span, |this| {
            let ty = this.engine.fresh();
            this.right_side(binding, ty, Reason::Context);
            ty
        });
        self.only_case(&binding.pattern, scrutinee);
    }

    /// `let rec (module M : S) = value in`. The pattern alone gives the type, so `M` is known within the value.
    pub(super) fn recursive_package(&mut self, group: &Let) {
        let (binding, ty) = (&group.bindings[0], self.engine.fresh());
        self.match_parameter(&binding.pattern, ty);
        self.right_side(binding, ty, Reason::Role(binding.pattern.span, Role::Bound));
        self.check_guarded(group);
    }

    pub(super) fn match_parameter(&mut self, pattern: &Pattern, ty: Type) {
        self.engine.level += 2;
        self.only_case(pattern, Scrutinee { ty, waits_for: CLOSED, reason: Reason::Context });
    }

    /// Several parameters that are the parts of one pattern.
    pub(super) fn match_parameters<'p>(&mut self, parameters: impl Iterator<Item = (&'p Pattern<'p>, Type)>) {
        let first = self.tables.locals.len();
        parameters.for_each(|(pattern, ty)| self.bind_parameter(pattern, ty));
        self.check_distinct(self.tables.locals.raw[first..].iter().map(|local| local.word).collect(), "binding of");
    }
}
