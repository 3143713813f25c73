//! Expressions.

use std::mem::{replace, take};

use blue_typesystems::notation::{Constructor, Meaning, Scheme, Variable};
use blue_typesystems::term::{Binding, Bindings, Name, NameKind, Span, Term, TermId};
use smallvec::SmallVec;

use super::Lowering;
use super::constants::Form;
use super::library::Primitive;
use super::patterns::Unpacked;
use super::scope::{Entity, Space};
use crate::syntax::What;
use crate::syntax::ml::ast::{Case, Expression, ExpressionKind, Literal, Parameter, Path, Pattern, PatternKind, Word};

/// A construct that waits for the expression in its tail.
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

type Terms = SmallVec<[TermId; 4]>;

impl<'a> Lowering<'a> {
    /// A run of binders is a loop, as it is no nesting.
    pub(super) fn expression(&mut self, expression: &Expression<'a>) -> TermId {
        self.nested(expression.span, |this| {
            let (mark, mut frames, mut tail) = (this.scope.mark(), Frames::new(), *expression);
            // What happens under `fun` does not happen when the function is built.
            let mut before_fun = None;
            loop {
                match tail.kind {
                    ExpressionKind::Let(group, body) => {
                        frames.extend(
                            this.let_group(group, false)
                                .into_iter()
                                .map(|bindings| (tail.span, Frame::Define(bindings))),
                        );
                        tail = *body;
                    }
                    ExpressionKind::Fun(parameters, body) => {
                        let is_function = parameters.iter().any(|parameter| matches!(parameter, Parameter::Pattern(_)));
                        before_fun = before_fun.or(is_function.then_some(this.expansive));
                        this.bind_parameters(parameters, tail.span, &mut frames);
                        tail = *body;
                    }
                    ExpressionKind::Within(item, body) => {
                        this.item(item);
                        tail = *body;
                    }
                    ExpressionKind::Sequence([statements @ .., last]) => {
                        frames.extend(
                            statements.iter().map(|statement| {
                                (statement.span.to(tail.span), Frame::After(this.discarded(statement)))
                            }),
                        );
                        tail = *last;
                    }
                    _ => break,
                }
            }
            let body = this.operation(&tail);
            this.scope.leave(mark);
            this.expansive = before_fun.unwrap_or(this.expansive);
            this.wrap(frames, body)
        })
    }

    pub(super) fn wrap(&mut self, frames: Frames, body: TermId) -> TermId {
        frames.into_iter().rev().fold(body, |body, (span, frame)| {
            let term = match frame {
                Frame::Lambda(variable) => Term::Lambda(variable, body),
                Frame::Forall(variable) => Term::Forall(variable, body),
                Frame::Define(bindings) => Term::Define(bindings, body),
                Frame::Test(test) => Term::If(test, body, self.primitive(Primitive::MatchFailure, span)),
                Frame::After(statement) => return self.call(Primitive::Sequence, span, &[statement, body], span),
            };
            self.program.term(term, span)
        })
    }

    /// An expression whose value is dropped, so that its effects do not restrict the whole.
    fn discarded(&mut self, expression: &Expression<'a>) -> TermId {
        let before = self.expansive;
        let term = self.expression(expression);
        self.expansive = before;
        term
    }

    fn all(&mut self, expressions: &[Expression<'a>]) -> Terms {
        expressions.iter().map(|expression| self.expression(expression)).collect()
    }

    fn operation(&mut self, expression: &Expression<'a>) -> TermId {
        let span = expression.span;
        match expression.kind {
            ExpressionKind::Literal(Literal::String(text)) => self.string(text, span),
            ExpressionKind::Literal(literal) => self.literal(literal, span),
            ExpressionKind::Value(path) => self.value(&path, span, false),
            ExpressionKind::Apply(function, arguments) => {
                let (function, arguments) = (self.expression(function), self.all(arguments));
                let raises = |name: Name| {
                    self.program.names[name].kind.is_constant()
                        && matches!(self.program.spelling(name), "raise" | "raise_notrace")
                };
                self.expansive = self.expansive
                    || !matches!((self.program.terms[function], arguments.len()), (Term::Name(name), 1) if raises(name));
                self.apply(function, &arguments, span)
            }
            ExpressionKind::Construct(path, argument) => self.construct(path, argument, span),
            ExpressionKind::Tuple(parts) => {
                let parts = self.all(parts);
                self.tuple(&parts, span)
            }
            ExpressionKind::List(elements) => self.list(elements, span),
            ExpressionKind::Array(elements) => {
                self.expansive |= !elements.is_empty();
                let elements = self.all(elements);
                self.array(&elements, span)
            }
            ExpressionKind::Record(base, fields) => self.record(base, fields, span),
            ExpressionKind::Field(record, label) => self.field(record, label, None, span),
            ExpressionKind::SetField(record, label, value) => self.field(record, label, Some(value), span),
            ExpressionKind::Function(cases) => {
                let before = self.expansive;
                let function = self.function(cases, span);
                self.expansive = before;
                function
            }
            ExpressionKind::Match(scrutinee, cases) => self.matching(scrutinee, cases, span),
            ExpressionKind::Try(body, handlers) => {
                let arguments = [self.expression(body), self.function(handlers, span)];
                self.effect(Primitive::Try, body.span, &arguments, span)
            }
            ExpressionKind::If(condition, yes, Some(no)) => {
                let term = Term::If(self.discarded(condition), self.expression(yes), self.expression(no));
                self.program.term(term, span)
            }
            ExpressionKind::If(condition, yes, None) => {
                let arguments = [self.discarded(condition), self.expression(yes)];
                self.call(Primitive::IfThen, span, &arguments, span)
            }
            ExpressionKind::While(condition, body) => {
                let arguments = [self.expression(condition), self.expression(body)];
                self.effect(Primitive::While, span, &arguments, span)
            }
            ExpressionKind::For(counter, [from, to, body]) => {
                let step = Expression {
                    span,
                    kind: ExpressionKind::Fun(self.arena.alloc([Parameter::Pattern(*counter)]), body),
                };
                let arguments = self.all(&[*from, *to, step]);
                self.effect(Primitive::For, span, &arguments, span)
            }
            ExpressionKind::Assert(condition) => match self.expression(condition) {
                never if matches!(self.program.terms[never], Term::Boolean(false)) => {
                    self.primitive(Primitive::AssertFalse, span)
                }
                condition => self.call(Primitive::Assert, span, &[condition], span),
            },
            ExpressionKind::Lazy(delayed) => {
                let delayed = self.expression(delayed);
                self.call(Primitive::Lazy, span, &[delayed], span)
            }
            ExpressionKind::Annotated(inner, ty) => {
                let term = Term::Annotated(self.expression(inner), self.annotation(ty));
                self.program.term(term, span)
            }
            ExpressionKind::Sequence([]) => self.program.term(Term::Unit, span),
            ExpressionKind::Let(..)
            | ExpressionKind::Fun(..)
            | ExpressionKind::Within(..)
            | ExpressionKind::Sequence(_) => self.expression(expression),
        }
    }

    fn effect(&mut self, primitive: Primitive, marked: Span, arguments: &[TermId], span: Span) -> TermId {
        self.expansive = true;
        self.call(primitive, marked, arguments, span)
    }

    fn value(&mut self, path: &Path, span: Span, may_be_inline_record: bool) -> TermId {
        match self.resolve(Space::Value, path) {
            Some(Entity::InlineRecord(_)) if !may_be_inline_record => self.reject(What::InlineRecordEscapes, span),
            Some(Entity::Value(name) | Entity::InlineRecord(name)) => self.mention(name, span),
            Some(Entity::BuiltIn(index)) => self.built_in(index, span),
            _ => self.primitive(Primitive::Any, span),
        }
    }

    /// An expression in one of the places where an inline record may stand.
    fn record_operand(&mut self, expression: &Expression<'a>) -> TermId {
        match expression.kind {
            ExpressionKind::Value(path) => self.value(&path, expression.span, true),
            _ => self.expression(expression),
        }
    }

    /// `true`, `false` and `()`, which are Blue's own.
    pub(super) fn built_in_constructor(&mut self, path: &Path, has_argument: bool, span: Span) -> Option<TermId> {
        let term = match self.program.text(path.last.symbol) {
            "true" => Term::Boolean(true),
            "false" => Term::Boolean(false),
            "()" => Term::Unit,
            _ => return None,
        };
        let arity = || What::ConstructorArity {
            constructor: self.program.text(path.last.symbol).to_owned(),
            expected: 0,
            found: 1,
        };
        Some(if has_argument { self.reject(arity(), span) } else { self.program.term(term, span) })
    }

    fn construct(&mut self, path: &Path<'a>, argument: Option<&Expression<'a>>, span: Span) -> TermId {
        if let Some(literal) = self.built_in_constructor(path, argument.is_some(), span) {
            return literal;
        }
        let usage = self.usage(Space::Constructor, path);
        let holds_record = usage.is_some_and(|usage| usage.usual.is_none_or(|id| self.data.all[id].holds_record));
        let (written, spread, arguments) = match argument {
            None => (0, false, Terms::new()),
            Some(Expression { kind: ExpressionKind::Tuple(parts), .. })
                if usage.is_some_and(|usage| self.spreads(usage, parts.len())) =>
            {
                (parts.len(), true, self.all(parts))
            }
            Some(tuple @ Expression { kind: ExpressionKind::Tuple(parts), .. }) => {
                (parts.len(), false, self.all(&[*tuple]))
            }
            Some(record) if holds_record => (1, false, Terms::from_slice(&[self.record_operand(record)])),
            Some(only) => (1, false, self.all(&[*only])),
        };
        let head = self.data_constant(
            usage,
            Form::Construct { written, spread },
            None,
            if written == 0 { span } else { path.last.span },
        );
        self.apply(head, &arguments, span)
    }

    /// The path of a constructor that `Stdlib` has.
    pub(super) fn plain_path(&self, name: &str, span: Span) -> Path<'a> {
        Path { modules: &[], last: Word { symbol: self.program.symbols.get(name).unwrap_or_default(), span } }
    }

    fn list(&mut self, elements: &[Expression<'a>], span: Span) -> TermId {
        let elements = self.all(elements);
        let first = elements.first().map_or(span, |&first| self.program.spans[first]);
        let cons = self.usage(Space::Constructor, &self.plain_path("::", span));
        let spread = cons.is_some_and(|cons| self.spreads(cons, 2));
        let nil = self.construct(&self.plain_path("[]", span), None, span);
        elements.into_iter().rev().fold(nil, |rest, element| {
            let head = self.data_constant(cons, Form::Construct { written: 2, spread }, None, first);
            let arguments: &[TermId] = if spread { &[element, rest] } else { &[self.tuple(&[element, rest], span)] };
            self.apply(head, arguments, span)
        })
    }

    pub(super) fn array(&mut self, elements: &[TermId], span: Span) -> TermId {
        let first = elements.first().map_or(span, |&first| self.program.spans[first]);
        let empty = self.primitive(Primitive::NoElements, span);
        elements
            .iter()
            .rev()
            .fold(empty, |rest, &element| self.call(Primitive::WithElement, first, &[element, rest], span))
    }

    fn record(&mut self, base: Option<&Expression<'a>>, fields: &[(Path<'a>, Expression<'a>)], span: Span) -> TermId {
        let (usage, labels) = self.labels(fields.iter().map(|field| &field.0), base.is_none());
        let record = usage.and_then(|usage| usage.usual).map(|id| &self.data.all[id]);
        self.expansive |= record
            .is_some_and(|record| labels.iter().any(|label| record.fields.get(label).is_some_and(|field| field.1)));
        let mut arguments: Terms = base.map(|base| self.record_operand(base)).into_iter().collect();
        arguments.extend(fields.iter().map(|field| self.expression(&field.1)));
        let form = if base.is_some() { Form::With(labels) } else { Form::Record { labels, complete: true } };
        let head = self.data_constant(usage, form, None, span);
        self.apply(head, &arguments, span)
    }

    fn field(
        &mut self,
        record: &Expression<'a>,
        label: &Path<'a>,
        assigned: Option<&Expression<'a>>,
        span: Span,
    ) -> TermId {
        let mut arguments = Terms::from_slice(&[self.record_operand(record)]);
        arguments.extend(assigned.map(|value| self.expression(value)));
        self.expansive |= assigned.is_some();
        let (usage, symbol) = (self.usage(Space::Label, label), label.last.symbol);
        let head = self.data_constant(
            usage,
            if assigned.is_some() { Form::Set(symbol) } else { Form::Select(symbol) },
            None,
            label.last.span,
        );
        self.apply(head, &arguments, span)
    }

    /// Brings parameters into scope. The first is the start of `whole`.
    pub(super) fn bind_parameters(&mut self, parameters: &[Parameter<'a>], whole: Span, frames: &mut Frames) {
        for (index, parameter) in parameters.iter().enumerate() {
            match parameter {
                Parameter::Type(word) => {
                    frames.push((whole, Frame::Forall(self.abstract_type(*word, Meaning::Abstract))))
                }
                Parameter::Pattern(pattern) => {
                    let span = if index == 0 { whole } else { Span { start: pattern.span.start, end: whole.end } };
                    self.bind_parameter(pattern, span, frames);
                }
            }
        }
    }

    fn bind_parameter(&mut self, pattern: &Pattern<'a>, span: Span, frames: &mut Frames) {
        let (plain, annotation) = match pattern.kind {
            PatternKind::Annotated(inner @ Pattern { kind: PatternKind::Variable(_) | PatternKind::Any, .. }, ty) => {
                (inner.kind, Some(self.annotation(ty)))
            }
            PatternKind::Construct(path, None) if self.program.text(path.last.symbol) == "()" => {
                (PatternKind::Any, Some(self.program.notation.base(Constructor::UNIT)))
            }
            other => (other, None),
        };
        let name = match plain {
            PatternKind::Variable(word) => {
                let name = self.program.name(word.symbol, word.span, NameKind::Variable);
                self.define(Space::Value, word.symbol, Entity::Value(name));
                name
            }
            PatternKind::Any => self.hidden_name("_", pattern.span, NameKind::Variable),
            _ => self.hidden_name("argument", pattern.span, NameKind::Variable),
        };
        self.program.names[name].annotation = annotation.map(|body| Scheme { body, generic: false, partial: true });
        frames.push((span, Frame::Lambda(name)));
        if !matches!(plain, PatternKind::Variable(_) | PatternKind::Any) {
            let (shape, shaping) = self.whole_shape(pattern, false);
            frames.push((span, Frame::Test(self.test(name, pattern.span, shape))));
            let unpacked = self.unpack(pattern, &shaping, name);
            self.enter(unpacked, span, frames);
        }
    }

    /// Brings the variables of a pattern into scope.
    fn enter(&mut self, unpacked: Unpacked, span: Span, frames: &mut Frames) {
        frames.extend(
            unpacked.definitions.into_iter().map(|definition| (span, Frame::Define(self.program.bind([definition])))),
        );
        unpacked.variables.into_iter().for_each(|(symbol, entity)| self.define(Space::Value, symbol, entity));
    }

    fn test(&mut self, value: Name, marked: Span, shape: TermId) -> TermId {
        let value = self.mention(value, marked);
        self.call(Primitive::Fits, marked, &[value, shape], self.program.spans[shape])
    }

    fn function(&mut self, cases: &[Case<'a>], span: Span) -> TermId {
        let argument = self.hidden_name("argument", span, NameKind::Variable);
        let body = self.cases(argument, cases.first().map_or(span, |case| case.pattern.span), cases, false, span);
        self.program.term(Term::Lambda(argument, body), span)
    }

    fn matching(&mut self, scrutinee: &Expression<'a>, cases: &[Case<'a>], span: Span) -> TermId {
        if cases.iter().all(|case| matches!(case.pattern.kind, PatternKind::Exception(_))) {
            self.object(What::Malformed("a `match` needs a case for a value"), span);
        }
        let before = take(&mut self.expansive);
        let mut value = self.expression(scrutinee);
        let is_monomorphic = self.has_one_type(scrutinee);
        let expansive = self.expansive;
        self.expansive |= before;
        if let (true, Term::Name(name)) = (is_monomorphic, self.program.terms[value]) {
            return self.cases(name, scrutinee.span, cases, true, span);
        }
        // The patterns shape a value's type before it is generalised.
        if !is_monomorphic {
            let objections = self.objections.len();
            let shapes: Vec<TermId> = cases.iter().map(|case| self.whole_shape(&case.pattern, true).0).collect();
            self.objections.truncate(objections);
            let shapes = self.any_of(&shapes, span);
            value = self.call(Primitive::Like, scrutinee.span, &[value, shapes], scrutinee.span);
        }
        let name = self.hidden_name("matched", scrutinee.span, NameKind::Defined);
        self.monomorphic.extend(is_monomorphic.then_some(name));
        let expansive = expansive && self.value_restriction;
        let definition = self.program.bind([Binding { expansive, ..Binding::plain(name, scrutinee.span, value) }]);
        let body = self.cases(name, scrutinee.span, cases, true, span);
        self.program.term(Term::Define(definition, body), span)
    }

    /// Whether an expression plainly has no generic variable in its type.
    fn has_one_type(&mut self, expression: &Expression<'a>) -> bool {
        let mut stack: SmallVec<[&Expression; 4]> = SmallVec::from_slice(&[expression]);
        while let Some(expression) = stack.pop() {
            match expression.kind {
                ExpressionKind::Literal(_) => {}
                ExpressionKind::Tuple(parts) => stack.extend(parts),
                ExpressionKind::Field(record, _) => stack.push(record),
                ExpressionKind::Value(Path { modules: [], last }) => match self.find(Space::Value, last.symbol) {
                    Some(Entity::Value(name) | Entity::InlineRecord(name)) if self.is_monomorphic(name) => {}
                    _ => return false,
                },
                _ => return false,
            }
        }
        true
    }

    /// `if fits value p then … else …` for each case in turn.
    fn cases(&mut self, value: Name, marked: Span, cases: &[Case<'a>], may_catch: bool, span: Span) -> TermId {
        let mut branches: SmallVec<[(TermId, TermId); 4]> = SmallVec::new();
        for case in cases {
            let (shape, shaping) = self.whole_shape(&case.pattern, may_catch);
            let mut test = self.test(value, marked, shape);
            let within = |this: &mut Self, expression: &Expression<'a>| {
                let (mark, mut frames) = (this.scope.mark(), Frames::new());
                let unpacked = this.unpack(&case.pattern, &shaping, value);
                this.enter(unpacked, expression.span, &mut frames);
                let body = this.expression(expression);
                this.scope.leave(mark);
                this.wrap(frames, body)
            };
            if let Some(guard) = case.guard {
                let arguments = [test, within(self, guard)];
                test = self.call(Primitive::Guarded, case.pattern.span, &arguments, guard.span);
            }
            branches.push((test, within(self, &case.body)));
        }
        let failure = self.primitive(Primitive::MatchFailure, span);
        branches
            .into_iter()
            .rev()
            .fold(failure, |rest, (test, body)| self.program.term(Term::If(test, body, rest), span))
    }

    /// Translates an expression, and says whether the value restriction applies to it.
    pub(super) fn restricted(&mut self, translate: impl FnOnce(&mut Self) -> TermId) -> (TermId, bool) {
        let before = take(&mut self.expansive);
        let term = translate(self);
        let either = before || self.expansive;
        (term, replace(&mut self.expansive, either) && self.value_restriction)
    }
}
