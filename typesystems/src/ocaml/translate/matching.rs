//! What matches a value against patterns: parameters, `function`, `match` and binding operators.

use bumpalo::Bump;
use smallvec::SmallVec;

use super::Lowering;
use super::constants::Primitive;
use super::expressions::{Frame, Frames};
use crate::blue::term::{Binding, Name, NameKind, Term, TermId};
use crate::notation::{Constructor, Scheme, TypeId};
use crate::ocaml::syntax::{Case, Expression, ExpressionKind, Label, OperatorBinding, Parameter, Pattern, PatternKind};
use crate::text::Span;

impl Lowering<'_, '_> {
    /// Binds parameters. The first is the start of `whole`.
    pub(super) fn bind_parameters(&mut self, parameters: &[Parameter], whole: Span, frames: &mut Frames) {
        for (index, parameter) in parameters.iter().enumerate() {
            match parameter {
                Parameter::Type(word) => frames.push((whole, Frame::Forall(self.abstract_type(*word)))),
                Parameter::Value { label, pattern, .. } => {
                    self.has_image &= *label == Label::None;
                    let span = if index == 0 { whole } else { Span { start: pattern.span.start, end: whole.end } };
                    self.bind_parameter(pattern, span, frames);
                }
            }
        }
    }

    fn bind_parameter(&mut self, pattern: &Pattern, span: Span, frames: &mut Frames) {
        let (plain, annotation) = self.without_annotation(pattern);
        let name = match plain {
            PatternKind::Variable(word) => self.bind(word, NameKind::Variable),
            PatternKind::Any => self.hidden_name("_", pattern.span, NameKind::Variable),
            _ => self.hidden_name("argument", pattern.span, NameKind::Variable),
        };
        self.program.names[name].annotation = annotation.map(|body| Scheme { body, generic: false, partial: true });
        frames.push((span, Frame::Lambda(name)));
        if !matches!(plain, PatternKind::Variable(_) | PatternKind::Any) {
            let shape = self.whole_shape(pattern);
            frames.push((span, Frame::Test(self.test(name, shape))));
            self.enter(pattern, name, span, frames);
        }
    }

    /// Splits a pattern that a binder of Blue can stand for into a variable or `_`, and a type.
    fn without_annotation<'p>(&mut self, pattern: &Pattern<'p>) -> (PatternKind<'p>, Option<TypeId>) {
        match pattern.kind {
            PatternKind::Annotated(inner @ Pattern { kind: PatternKind::Variable(_) | PatternKind::Any, .. }, ty) => {
                let annotation = self.plain_annotation(ty);
                (if annotation.is_some() { inner.kind } else { pattern.kind }, annotation)
            }
            PatternKind::Construct(name, None) => {
                let literal = self.constructor_at(name.last.span).and_then(|member| self.as_literal(member));
                match literal {
                    Some(Term::Unit) => (PatternKind::Any, Some(self.program.notation.base(Constructor::UNIT))),
                    _ => (pattern.kind, None),
                }
            }
            other => (other, None),
        }
    }

    /// `fun pattern -> body`
    pub(super) fn lambda(&mut self, pattern: &Pattern, body: &Expression, span: Span) -> TermId {
        let mut frames = Frames::new();
        self.bind_parameter(pattern, span, &mut frames);
        let body = self.expression(body);
        self.wrap(&frames, body)
    }

    /// `let* p = a and* q = b in e` is `( let* ) (( and* ) a b) (fun (p, q) -> e)`.
    pub(super) fn let_operator(&mut self, bindings: &[OperatorBinding], body: &Expression, span: Span) -> TermId {
        let Some((first, others)) = bindings.split_first() else { return self.expression(body) };
        let arena = Bump::new();
        let operator = self.value(first.operator, 0, first.operator.span);
        let (mut pattern, mut value) = (first.pattern, self.expression(first.value));
        for binding in others {
            let and = self.value(binding.operator, 0, binding.operator.span);
            let arguments = [value, self.expression(binding.value)];
            value = self.apply(and, &arguments, span);
            let pair = PatternKind::Tuple(arena.alloc([pattern, binding.pattern]));
            pattern = Pattern { span: pattern.span.to(binding.pattern.span), kind: pair };
        }
        let function = self.lambda(&pattern, body, span);
        self.apply(operator, &[value, function], span)
    }

    /// Defines the variables of a pattern as parts of `value`.
    fn enter(&mut self, pattern: &Pattern, value: Name, span: Span, frames: &mut Frames) {
        for definition in self.unpack(pattern, value).definitions {
            frames.push((span, Frame::Define(self.program.bind([definition]))));
        }
    }

    fn test(&mut self, value: Name, shape: TermId) -> TermId {
        let span = self.program.spans[shape];
        let value = self.mention(value, span);
        self.call(Primitive::Fits, &[value, shape], span)
    }

    pub(super) fn function(&mut self, cases: &[Case], span: Span) -> TermId {
        let argument = self.hidden_name("argument", span, NameKind::Variable);
        let body = self.cases(argument, cases, span);
        self.program.term(Term::Lambda(argument, body), span)
    }

    pub(super) fn matching(&mut self, scrutinee: &Expression, cases: &[Case], span: Span) -> TermId {
        let mut value = self.expression(scrutinee);
        let is_monomorphic = self.has_one_type(scrutinee);
        if let (true, Term::Name(name)) = (is_monomorphic, self.program.terms[value]) {
            return self.cases(name, cases, span);
        }
        // The patterns shape a value's type before it is generalised.
        if !is_monomorphic {
            let shapes: Vec<TermId> = cases.iter().map(|case| self.whole_shape(&case.pattern)).collect();
            let shapes = self.any_of(&shapes, span);
            value = self.call(Primitive::Like, &[value, shapes], scrutinee.span);
        }
        let name = self.hidden_name("matched", scrutinee.span, NameKind::Defined);
        self.monomorphic.extend(is_monomorphic.then_some(name));
        let definition = self.program.bind([Binding::plain(name, scrutinee.span, value)]);
        let body = self.cases(name, cases, span);
        self.program.term(Term::Define(definition, body), span)
    }

    /// Whether an expression plainly has no generic variable in its type.
    fn has_one_type(&self, expression: &Expression) -> bool {
        let mut stack: SmallVec<[&Expression; 4]> = SmallVec::from_slice(&[expression]);
        while let Some(expression) = stack.pop() {
            match expression.kind {
                ExpressionKind::Literal(_) => {}
                ExpressionKind::Tuple(parts) => stack.extend_from_slice(parts),
                ExpressionKind::Field(record, _) => stack.push(record),
                ExpressionKind::Value(name) if self.local(name.last).is_some_and(|it| self.is_monomorphic(it)) => {}
                _ => return false,
            }
        }
        true
    }

    /// `if fits value p then … else …` for each case in turn.
    fn cases(&mut self, value: Name, cases: &[Case], span: Span) -> TermId {
        let mut branches: SmallVec<[(TermId, TermId); 4]> = SmallVec::new();
        for case in cases {
            let shape = self.whole_shape(&case.pattern);
            let mut test = self.test(value, shape);
            let within = |this: &mut Self, expression: &Expression| {
                let mut frames = Frames::new();
                this.enter(&case.pattern, value, expression.span, &mut frames);
                let body = this.expression(expression);
                this.wrap(&frames, body)
            };
            if let Some(guard) = case.guard {
                let arguments = [test, within(self, guard)];
                test = self.call(Primitive::Guarded, &arguments, guard.span);
            }
            branches.push((test, within(self, case.body)));
        }
        let failure = self.primitive(Primitive::MatchFailure, span);
        branches
            .into_iter()
            .rev()
            .fold(failure, |rest, (test, body)| self.program.term(Term::If(test, body, rest), span))
    }
}
