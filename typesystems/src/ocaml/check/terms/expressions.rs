//! The rule of each expression.

use super::super::Checker;
use super::Goal;
use super::hints::Decider;
use crate::engine::graph::{Head, Type};
use crate::ocaml::error::{ErrorKind, Reason, Role};
use crate::ocaml::model::path::{Path, TUPLE};
use crate::ocaml::recursion::bare;
use crate::ocaml::syntax::{Expression, ExpressionKind, Let, Literal, LiteralType, Pattern, PatternKind};
use crate::text::Span;
use crate::{DEPTH_LIMIT, LEVELS_BETWEEN_STACK_CHECKS};

fn is_annotated_module(pattern: &PatternKind) -> bool {
    matches!(pattern, PatternKind::Annotated(Pattern { kind: PatternKind::Unpack(_), .. }, _))
}

/// Whether OCaml types `let pattern = value` as it types `match`. It does if the pattern has a constructor,
/// or a module whose type only the value can tell.
fn needs_its_value_first(pattern: &Pattern) -> bool {
    if let PatternKind::Variable(_) = pattern.kind {
        return false;
    }
    let (mut has_constructor, mut modules, mut annotated_modules) = (false, 0, 0);
    pattern.for_each_within(|part| match part.kind {
        PatternKind::Construct(..) | PatternKind::List(_) => has_constructor = true,
        PatternKind::Unpack(_) => modules += 1,
        _ => annotated_modules += usize::from(is_annotated_module(&part.kind)),
    });
    has_constructor || modules > annotated_modules
}

impl Checker<'_> {
    /// Derives `expression : expected`.
    #[inline(always)]
    pub(crate) fn check(&mut self, expression: &Expression, expected: Type, reason: Reason) {
        match expression.kind {
            ExpressionKind::Apply(..) if !self.attempt.patterns.open_results.is_empty() => {
                self.check_compound(expression, expected, reason)
            }
            ExpressionKind::Value(_) | ExpressionKind::Apply(..) => {
                let found = self.infer(expression);
                self.expect(expression.span, expected, found, reason);
            }
            ExpressionKind::Literal(literal) => self.check_literal(literal, expression.span, expected, reason),
            _ => self.check_compound(expression, expected, reason),
        }
    }

    #[inline(never)]
    fn check_compound(&mut self, expression: &Expression, expected: Type, reason: Reason) {
        self.descend(expression.span, |this| {
            let outside = this.surroundings();
            let mut goal = Some((expression, expected, reason));
            while let Some(current) = goal
                && !this.attempt.is_halted
            {
                goal = this.apply_rule(current);
            }
            this.restore(outside);
        });
    }

    /// One level of the walk, unless the attempt has halted.
    #[inline]
    pub(crate) fn descend<R: Default>(&mut self, span: Span, walk: impl FnOnce(&mut Self) -> R) -> R {
        if self.attempt.depth >= DEPTH_LIMIT && !self.attempt.is_halted {
            self.report(span, ErrorKind::TooDeep);
        }
        if self.attempt.is_halted {
            return R::default();
        }
        self.attempt.depth += 1;
        let checks_stack = self.attempt.depth.is_multiple_of(LEVELS_BETWEEN_STACK_CHECKS);
        let result = if checks_stack { crate::deep(|| walk(self)) } else { walk(self) };
        self.attempt.depth -= 1;
        result
    }

    /// The type of an expression.
    #[inline(always)]
    pub(crate) fn infer(&mut self, expression: &Expression) -> Type {
        match expression.kind {
            ExpressionKind::Value(ref name) => self.use_name(name, expression.span),
            _ => self.infer_compound(expression),
        }
    }

    #[inline(never)]
    fn infer_compound(&mut self, expression: &Expression) -> Type {
        if let ExpressionKind::Apply(function, arguments) = expression.kind {
            let span = expression.span;
            let result = self.descend(span, |this| Some(this.application(function, arguments, span)));
            return result.unwrap_or_else(|| self.engine.fresh());
        }
        let ty = self.engine.fresh();
        match expression.kind {
            ExpressionKind::Literal(literal) => self.check_literal(literal, expression.span, ty, Reason::Context),
            _ => self.check_compound(expression, ty, Reason::Context),
        }
        ty
    }

    /// An expression whose value is dropped, so that its effects do not restrict the whole.
    fn discard(&mut self, check: impl FnOnce(&mut Self)) {
        let before = self.attempt.is_expansive;
        check(self);
        self.attempt.is_expansive = before;
    }

    fn check_is(&mut self, expression: &Expression, base: Path, reason: Reason) {
        let ty = self.constant(base, expression.span);
        self.check(expression, ty, reason);
    }

    /// Applies the rule of the goal's expression, and gives back its last premise.
    #[inline(always)]
    fn apply_rule<'e>(&mut self, (expression, expected, reason): Goal<'e>) -> Option<Goal<'e>> {
        let span = expression.span;
        let found = match expression.kind {
            ExpressionKind::Value(ref name) => self.use_name(name, span),
            ExpressionKind::Literal(literal) => {
                self.check_literal(literal, span, expected, reason);
                return None;
            }
            ExpressionKind::Apply(function, arguments) if !self.attempt.patterns.open_results.is_empty() => {
                self.watched_application(function, arguments, span, expected, reason);
                return None;
            }
            ExpressionKind::Apply(function, arguments) => self.application(function, arguments, span),
            ExpressionKind::Construct(name, argument) => return self.construct(name, argument, span, expected, reason),
            ExpressionKind::Tuple(parts) => {
                let types = self.split(expected, TUPLE, parts.len(), span, reason);
                let (last, others) = parts.split_last()?;
                others.iter().zip(&types).for_each(|(part, &ty)| self.check(part, ty, Reason::Context));
                return Some((last, types[others.len()], Reason::Context));
            }
            ExpressionKind::Let(group, body) => return self.let_in(group, body, expected, reason),
            ExpressionKind::If(condition, yes, Some(no)) => {
                self.discard(|this| this.check_is(condition, this.modules.built_in.bool, Reason::Condition(span)));
                return Some((no, expected, self.check_branch(yes, expected, reason)));
            }
            ExpressionKind::Sequence(statements) => {
                let (last, others) = statements.split_last()?;
                self.discard(|this| others.iter().for_each(|statement| _ = this.infer(statement)));
                return Some((last, expected, reason));
            }
            ExpressionKind::Match(scrutinee, cases) => {
                return self.match_with(scrutinee, cases, span, expected, reason);
            }
            ExpressionKind::Within(item, body) => {
                self.local_item(item);
                return Some((body, expected, reason));
            }
            ExpressionKind::Field(record, label) => self.select(record, label),
            _ => return self.apply_rarer_rule(expression, expected, reason),
        };
        self.expect(span, expected, found, reason);
        None
    }

    #[inline(never)]
    fn apply_rarer_rule<'e>(
        &mut self,
        expression: &'e Expression<'e>,
        expected: Type,
        reason: Reason,
    ) -> Option<Goal<'e>> {
        let (span, built_in) = (expression.span, self.modules.built_in);
        match expression.kind {
            ExpressionKind::Fun(parameters, body) => self.function(parameters, None, body, span, expected, reason),
            ExpressionKind::Function(cases) => self.function_of_cases(cases, span, expected, reason),
            ExpressionKind::List(elements) => self.list(elements, span, expected, reason),
            ExpressionKind::Record(original, fields) => self.record(original, fields, span, expected, reason, None),
            ExpressionKind::Tag(tag, argument) => self.tagged(tag, argument, span, expected, reason),
            ExpressionKind::Pack(module) => self.pack(module, span, expected),
            ExpressionKind::Unreachable => {}
            ExpressionKind::Hole(hole) => self.check_hole(hole, expected),
            ExpressionKind::Try(body, handlers) => {
                self.check(body, expected, reason);
                self.attempt.is_expansive = true;
                return self.handlers(handlers, expected, Reason::Role(body.span, Role::Handler));
            }
            ExpressionKind::Array(elements) => {
                self.attempt.is_expansive |= !elements.is_empty();
                let element = self.split(expected, built_in.array, 1, span, reason)[0];
                elements
                    .iter()
                    .for_each(|it| self.check(it, element, Reason::Role(elements[0].span, Role::ArrayElement)));
            }
            ExpressionKind::Lazy(delayed) => {
                return Some((delayed, self.split(expected, built_in.lazy, 1, span, reason)[0], Reason::Context));
            }
            _ => {
                let found = self.infer_from_within(expression);
                self.expect(span, expected, found, reason);
            }
        }
        None
    }

    /// The type of an expression that does not depend on what is expected of it.
    fn infer_from_within(&mut self, expression: &Expression) -> Type {
        let (span, built_in) = (expression.span, self.modules.built_in);
        let is_literally = |this: &Self, condition: &Expression, name: &str| matches!(bare(condition), ExpressionKind::Construct(constructor, None) if this.text(constructor.last.symbol) == name);
        match expression.kind {
            ExpressionKind::Annotated(inner, written) => {
                let ty = self.annotation(written);
                self.check_argument(inner, ty, Reason::Annotation(written.span));
                return ty;
            }
            ExpressionKind::Coerce(inner, source, target) => return self.coercion(inner, source, target, span),
            ExpressionKind::LetOperator(bindings, body) => return self.let_operator(bindings, body),
            ExpressionKind::SetField(record, label, value) => self.assign(record, label, value, span),
            ExpressionKind::If(condition, yes, _) => {
                self.discard(|this| this.check_is(condition, built_in.bool, Reason::Role(span, Role::IfThen)));
                self.check_is(yes, built_in.unit, Reason::Role(span, Role::IfThen));
            }
            ExpressionKind::Assert(condition) => {
                self.check_is(condition, built_in.bool, Reason::Role(span, Role::Assert));
                if is_literally(self, condition, "false") {
                    return self.engine.fresh();
                }
            }
            ExpressionKind::While(condition, body) => {
                self.check_is(condition, built_in.bool, Reason::Role(span, Role::While));
                self.infer(body);
                self.attempt.is_expansive = true;
                if is_literally(self, condition, "true") {
                    return self.engine.fresh();
                }
            }
            ExpressionKind::For(counter, [first, last, body]) => {
                [first, last]
                    .into_iter()
                    .for_each(|bound| self.check_is(bound, built_in.int, Reason::Role(span, Role::For)));
                let (outside, int) = (self.surroundings(), self.constant(built_in.int, span));
                self.bind_parameter(counter, int);
                self.infer(body);
                self.restore(outside);
                self.attempt.is_expansive = true;
            }
            _ => debug_assert!(false, "the other expressions have their rules above"),
        }
        self.constant(built_in.unit, span)
    }

    fn let_in<'e>(
        &mut self,
        group: &'e Let<'e>,
        body: &'e Expression<'e>,
        expected: Type,
        reason: Reason,
    ) -> Option<Goal<'e>> {
        match group.bindings {
            [only] if !group.recursive && needs_its_value_first(&only.pattern) => {
                let known = self.engine.graph.local_equations.len();
                self.match_binding(only);
                if self.engine.graph.local_equations.len() > known {
                    self.check_refined(body, expected, reason, known);
                    return None;
                }
            }
            [only] if group.recursive && is_annotated_module(&only.pattern.kind) => self.recursive_package(group),
            _ => self.local_let(group),
        }
        Some((body, expected, reason))
    }

    /// Checks one of several branches. The first to say anything of their type is the reason for the later ones.
    pub(super) fn check_branch(&mut self, branch: &Expression, expected: Type, reason: Reason) -> Reason {
        let was_unknown = self.engine.graph.node(expected).head == Head::Variable;
        self.check(branch, expected, reason);
        if was_unknown { Reason::Branch(branch.span) } else { reason }
    }

    #[inline(never)]
    fn check_literal(&mut self, literal: Literal, span: Span, expected: Type, reason: Reason) {
        if let Literal::String(text) = literal {
            self.learn(expected, span);
            if self.deciding(expected, span, Decider::Expected).head == Head::Apply(self.modules.built_in.format) {
                return self.check_format(text, span, expected, reason);
            }
        }
        let found = self.literal_type(literal, span);
        self.expect(span, expected, found, reason);
    }

    #[inline]
    pub(super) fn literal_type(&mut self, literal: Literal, span: Span) -> Type {
        let built_in = &self.modules.built_in;
        let path = match literal {
            Literal::Int(_) => built_in.int,
            Literal::String(_) => built_in.string,
            Literal::Other(LiteralType::Char, _) => built_in.char,
            Literal::Other(LiteralType::Float, _) => built_in.float,
            Literal::Other(LiteralType::Int32, _) => built_in.int32,
            Literal::Other(LiteralType::Int64, _) => built_in.int64,
            Literal::Other(LiteralType::Nativeint, _) => built_in.nativeint,
        };
        self.constant(path, span)
    }
}
