//! Expressions.

use smallvec::SmallVec;

use super::Lowering;
use super::constants::Primitive;
use super::data::{Form, Record};
use crate::blue::term::{Bindings, Name, Term, TermId};
use crate::deep;
use crate::notation::Variable;
use crate::ocaml::check::choices::Passed;
use crate::ocaml::model::signature::Member;
use crate::ocaml::syntax::{
    Argument, Expression, ExpressionKind, Item, ItemKind, Label, Literal, LongName, ModuleKind,
};
use crate::text::Span;

/// A construct that waits for the expression in its tail.
#[derive(Clone, Copy)]
pub(super) enum Frame {
    Lambda(Name),
    Forall(Variable),
    Define(Bindings),
    /// The test of a parameter's pattern.
    Test(TermId),
    /// The statement before a `;`.
    After(TermId),
}

pub(super) type Frames = SmallVec<[(Span, Frame); 4]>;

pub(super) type Terms = SmallVec<[TermId; 4]>;

/// Whether a local item only brings names into scope, and has no body of its own.
fn only_names(item: &Item) -> bool {
    match item.kind {
        ItemKind::Open(module) => matches!(module.kind, ModuleKind::Path(_)),
        ItemKind::Module(binding) => matches!(binding.module.kind, ModuleKind::Path(_)),
        ItemKind::Exception(_) => true,
        _ => false,
    }
}

/// The place at which the checker notes the `[]` of a list.
pub(super) fn last_byte(span: Span) -> Span {
    Span { start: span.end.saturating_sub(1), ..span }
}

impl Lowering<'_, '_> {
    /// A run of binders is a loop, as it is no nesting.
    pub(super) fn expression(&mut self, expression: &Expression) -> TermId {
        deep(|| {
            let (mut frames, mut tail) = (Frames::new(), expression);
            loop {
                tail = match &tail.kind {
                    ExpressionKind::Let(group, body) => {
                        let (groups, _) = self.let_group(group, false);
                        frames.extend(groups.into_iter().map(|bindings| (tail.span, Frame::Define(bindings))));
                        body
                    }
                    ExpressionKind::Fun(parameters, body) => {
                        self.bind_parameters(parameters, tail.span, &mut frames);
                        body
                    }
                    ExpressionKind::Within(item, body) => {
                        self.has_image &= only_names(item);
                        body
                    }
                    ExpressionKind::Sequence([statements @ .., last]) => {
                        for statement in statements {
                            frames.push((statement.span.to(tail.span), Frame::After(self.expression(statement))));
                        }
                        last
                    }
                    _ => break,
                };
            }
            let body = self.operation(tail);
            self.wrap(&frames, body)
        })
    }

    pub(super) fn wrap(&mut self, frames: &Frames, body: TermId) -> TermId {
        frames.iter().rev().fold(body, |body, &(span, frame)| {
            let term = match frame {
                Frame::Lambda(variable) => Term::Lambda(variable, body),
                Frame::Forall(variable) => Term::Forall(variable, body),
                Frame::Define(bindings) => Term::Define(bindings, body),
                Frame::Test(test) => Term::If(test, body, self.primitive(Primitive::MatchFailure, span)),
                Frame::After(statement) => return self.call(Primitive::Sequence, &[statement, body], span),
            };
            self.program.term(term, span)
        })
    }

    fn all(&mut self, expressions: &[&Expression]) -> Terms {
        expressions.iter().map(|expression| self.expression(expression)).collect()
    }

    fn operation(&mut self, expression: &Expression) -> TermId {
        let span = expression.span;
        match expression.kind {
            ExpressionKind::Literal(literal @ Literal::String(_)) => match self.checker.choices.formats.get(&span) {
                Some(&scheme) => self.format(scheme, span),
                None => self.literal(literal, span),
            },
            ExpressionKind::Literal(literal) => self.literal(literal, span),
            ExpressionKind::Value(name) => {
                let dropped = self.checker.choices.dropped_options.get(&span).copied();
                self.value(name.last, dropped.unwrap_or(0), span)
            }
            ExpressionKind::Apply(function, arguments) => self.application(function, arguments, span),
            ExpressionKind::Construct(name, argument) => self.construct(name, argument, span),
            ExpressionKind::Tuple(parts) => {
                let parts = self.all(parts);
                self.tuple(&parts, span)
            }
            ExpressionKind::List(elements) => self.list(elements, span),
            ExpressionKind::Array(elements) => {
                let elements = self.all(elements);
                self.array(&elements, span)
            }
            ExpressionKind::Record(base, fields) => self.record(base, fields, span),
            ExpressionKind::Field(record, label) => self.field(&[record], label, Form::Select, span),
            ExpressionKind::SetField(record, label, value) => self.field(&[record, value], label, Form::Set, span),
            ExpressionKind::LetOperator(bindings, body) => self.let_operator(bindings, body, span),
            ExpressionKind::Function(cases) => self.function(cases, span),
            ExpressionKind::Match(scrutinee, cases) => self.matching(scrutinee, cases, span),
            ExpressionKind::Try(body, handlers) => {
                let arguments = [self.expression(body), self.function(handlers, span)];
                self.call(Primitive::Try, &arguments, span)
            }
            ExpressionKind::If(condition, yes, Some(no)) => {
                let term = Term::If(self.expression(condition), self.expression(yes), self.expression(no));
                self.program.term(term, span)
            }
            ExpressionKind::If(condition, yes, None) => self.call_on(Primitive::IfThen, &[condition, yes], span),
            ExpressionKind::While(condition, body) => self.call_on(Primitive::While, &[condition, body], span),
            ExpressionKind::For(counter, [from, to, body]) => {
                let arguments = [self.expression(from), self.expression(to), self.lambda(counter, body, span)];
                self.call(Primitive::For, &arguments, span)
            }
            ExpressionKind::Assert(condition) => self.assertion(condition, span),
            ExpressionKind::Lazy(delayed) => self.call_on(Primitive::Lazy, &[delayed], span),
            ExpressionKind::Annotated(inner, ty) => {
                let inner = self.expression(inner);
                self.annotated(inner, ty, span)
            }
            ExpressionKind::Sequence([]) => self.program.term(Term::Unit, span),
            ExpressionKind::Let(..)
            | ExpressionKind::Fun(..)
            | ExpressionKind::Within(..)
            | ExpressionKind::Sequence(_) => self.expression(expression),
            ExpressionKind::Tag(..)
            | ExpressionKind::Coerce(..)
            | ExpressionKind::Pack(_)
            | ExpressionKind::Hole(_)
            | ExpressionKind::Unreachable => self.no_image(span),
        }
    }

    fn call_on(&mut self, primitive: Primitive, arguments: &[&Expression], span: Span) -> TermId {
        let arguments = self.all(arguments);
        self.call(primitive, &arguments, span)
    }

    fn application(&mut self, function: &Expression, arguments: &[Argument], span: Span) -> TermId {
        self.has_image &= arguments.iter().all(|argument| argument.label == Label::None);
        let (function, arguments) = match (self.checker.choices.pipes.get(&span), arguments) {
            (Some(true), [argument, function]) | (Some(false), [function, argument]) => {
                (function.value, std::slice::from_ref(argument))
            }
            _ => (function, arguments),
        };
        let passed = self.checker.choices.applications.get(&span).into_iter().flatten();
        let defaults = passed.filter(|&&passed| passed == Passed::Default).count();
        let function = match function.kind {
            ExpressionKind::Value(name) if defaults > 0 => self.value(name.last, defaults, function.span),
            _ => self.expression(function),
        };
        let arguments: Terms = arguments.iter().map(|argument| self.expression(argument.value)).collect();
        self.apply(function, &arguments, span)
    }

    /// `assert false` has every type, whatever annotations stand around the `false`.
    fn assertion(&mut self, condition: &Expression, span: Span) -> TermId {
        let term = self.expression(condition);
        let (mut bare, mut bare_term) = (condition, term);
        while let (ExpressionKind::Annotated(inner, _), Term::Annotated(inner_term, _)) =
            (bare.kind, self.program.terms[bare_term])
        {
            (bare, bare_term) = (inner, inner_term);
        }
        let is_false =
            matches!((bare.kind, self.program.terms[bare_term]), (ExpressionKind::Construct(..), Term::Boolean(false)));
        if is_false && bare_term == term {
            return self.primitive(Primitive::AssertFalse, span);
        }
        let checked = self.call(Primitive::Assert, &[term], span);
        if !is_false {
            return checked;
        }
        let never = self.primitive(Primitive::AssertFalse, span);
        self.call(Primitive::Sequence, &[checked, never], span)
    }

    fn construct(&mut self, name: &LongName, argument: Option<&Expression>, span: Span) -> TermId {
        let Some(member) = self.constructor_at(name.last.span) else { return self.no_constant(span) };
        let arguments = match argument {
            Some(Expression { kind: ExpressionKind::Tuple(parts), .. }) if self.arity(member) > 1 => self.all(parts),
            _ => argument.map(|argument| self.expression(argument)).into_iter().collect(),
        };
        self.constructed(member, name.module, &arguments, span)
    }

    fn list(&mut self, elements: &[&Expression], span: Span) -> TermId {
        let elements = self.all(elements);
        let (Some(cons), Some(nil)) = (self.constructor_at(span), self.constructor_at(last_byte(span))) else {
            return self.no_constant(span);
        };
        let nil = self.constructed(nil, None, &[], span);
        elements.into_iter().rev().fold(nil, |rest, element| self.cons(cons, [element, rest], span))
    }

    /// A program may declare a `::` that holds one pair.
    fn cons(&mut self, cons: Member, parts: [TermId; 2], span: Span) -> TermId {
        let arguments: &[TermId] = if self.arity(cons) == 1 { &[self.tuple(&parts, span)] } else { &parts };
        self.constructed(cons, None, arguments, span)
    }

    pub(super) fn array(&mut self, elements: &[TermId], span: Span) -> TermId {
        let empty = self.primitive(Primitive::NoElements, span);
        elements.iter().rev().fold(empty, |rest, &element| self.call(Primitive::WithElement, &[element, rest], span))
    }

    fn record(&mut self, base: Option<&Expression>, fields: &[(LongName, Expression)], span: Span) -> TermId {
        let Some((record, positions)) = self.fields_at(fields.iter().map(|field| &field.0)) else {
            return self.no_constant(span);
        };
        if base.is_none() && positions.len() != self.fields_of(record).fields().len() {
            return self.no_constant(span);
        }
        // OCaml types the fields in the order of their declaration.
        let mut fields: Vec<(u32, &Expression)> = positions.into_iter().zip(fields.iter().map(|it| &it.1)).collect();
        fields.sort_by_key(|field| field.0);
        let (positions, values): (Vec<u32>, Vec<&Expression>) = fields.into_iter().unzip();
        let arguments: Terms = base.into_iter().chain(values).map(|part| self.expression(part)).collect();
        let form = if base.is_some() { Form::With(positions) } else { Form::Build(positions) };
        self.record_operation(record, form, &arguments, span)
    }

    fn field(&mut self, operands: &[&Expression], label: &LongName, form: fn(u32) -> Form, span: Span) -> TermId {
        let operands = self.all(operands);
        match self.checker.choices.fields.get(&label.last.span) {
            Some(&choice) => self.record_operation(Record::of(choice), form(choice.position), &operands, span),
            None => self.no_constant(span),
        }
    }
}
