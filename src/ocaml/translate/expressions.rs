//! Expressions.

use std::mem::{replace, take};

use blue_typesystems::blue::term::{Bindings, Name, Term, TermId};
use blue_typesystems::deep;
use blue_typesystems::notation::Variable;
use blue_typesystems::text::Span;
use smallvec::SmallVec;

use super::Lowering;
use super::constants::{Form, Usage};
use super::declarations::Datum;
use super::library::Primitive;
use super::scope::{Entity, Space};
use crate::ocaml::old_parse;
use crate::ocaml::old_parse::ast::{Expression, ExpressionKind, Item, Literal, Parameter, Path, Word};
use crate::text::SyntaxErrorKind;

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

/// What is done with an expression, where that decides whether a name may stand there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// A function with so many arguments.
    Applied(usize),
    /// An argument, a field or the subject of an annotation: it loses its optional parameters if
    /// a function is expected.
    Passed,
    /// One of the places where an inline record may stand.
    Record,
    Other,
}

pub(super) type Frames = SmallVec<[(Span, Frame); 4]>;

type Terms = SmallVec<[TermId; 4]>;

/// Whether an expression gets its type from within, whatever is expected of it.
fn is_inferred(mut expression: &Expression) -> bool {
    loop {
        expression = match expression.kind {
            ExpressionKind::Value(_)
            | ExpressionKind::Apply(..)
            | ExpressionKind::Field(..)
            | ExpressionKind::Annotated(..) => return true,
            ExpressionKind::Sequence([.., last]) | ExpressionKind::Within(Item::Open(_), last) => last,
            ExpressionKind::If(_, yes, Some(no)) if deep(|| is_inferred(yes)) => no,
            _ => return false,
        }
    }
}

impl<'a> Lowering<'a> {
    /// A run of binders is a loop, as it is no nesting.
    pub(super) fn expression(&mut self, expression: &Expression<'a>) -> TermId {
        if let ExpressionKind::Literal(_) | ExpressionKind::Value(_) = expression.kind {
            return self.operation(expression);
        }
        self.nested(expression.span, |this| {
            let (mark, mut frames, mut tail) = (this.scope.mark(), Frames::new(), *expression);
            // What happens under `fun` does not happen when the function is built.
            let mut before_fun = None;
            loop {
                match tail.kind {
                    ExpressionKind::Let(group, body) => {
                        let groups = this.let_group(group, false);
                        groups.iter().for_each(|&bindings| frames.push((tail.span, Frame::Define(bindings))));
                        tail = *body;
                    }
                    ExpressionKind::Fun(parameters, body) => {
                        let is_function = parameters.iter().any(|parameter| matches!(parameter, Parameter::Pattern(_)));
                        before_fun = before_fun.or(is_function.then_some(this.expansive));
                        this.bind_parameters(parameters, tail.span, &mut frames);
                        tail = *body;
                    }
                    ExpressionKind::Within(item, body) => {
                        this.expansive |= matches!(item, Item::Exception(_) | Item::ExceptionAlias(..));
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
            this.wrap(&frames, body)
        })
    }

    pub(super) fn wrap(&mut self, frames: &Frames, body: TermId) -> TermId {
        frames.iter().rev().fold(body, |body, &(span, frame)| {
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
        let mut terms = Terms::with_capacity(expressions.len());
        expressions.iter().for_each(|expression| terms.push(self.expression(expression)));
        terms
    }

    fn operation(&mut self, expression: &Expression<'a>) -> TermId {
        let span = expression.span;
        match expression.kind {
            ExpressionKind::Literal(Literal::String(text)) => self.string(text, span),
            ExpressionKind::Literal(literal) => self.literal(literal, span),
            ExpressionKind::Value(path) => self.value(&path, span, Role::Other),
            ExpressionKind::Apply(function, arguments) => {
                let (function, arguments) = self.without_pipe(function, arguments);
                let function = self.in_role(function, Role::Applied(arguments.len()));
                let role = self.role_of_arguments(function);
                let arguments: Terms = arguments.iter().map(|argument| self.in_role(argument, role)).collect();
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
            ExpressionKind::Record(base, fields) => self.record(base, fields, false, span),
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
            ExpressionKind::Assert(condition) => self.assertion(condition, span),
            ExpressionKind::Lazy(delayed) => {
                let delayed = self.expression(delayed);
                self.call(Primitive::Lazy, span, &[delayed], span)
            }
            ExpressionKind::Annotated(inner, ty) => {
                let term = Term::Annotated(self.in_role(inner, Role::Passed), self.annotation(ty));
                self.program.term(term, span)
            }
            ExpressionKind::Sequence([]) => self.program.term(Term::Unit, span),
            ExpressionKind::Let(..)
            | ExpressionKind::Fun(..)
            | ExpressionKind::Within(..)
            | ExpressionKind::Sequence(_) => self.expression(expression),
        }
    }

    /// `assert false` has every type, whatever annotations stand around the `false`.
    fn assertion(&mut self, condition: &Expression<'a>, span: Span) -> TermId {
        let term = self.expression(condition);
        let is_false = matches!(
            old_parse::bare(condition),
            ExpressionKind::Construct(path, None) if self.program.text(path.last.symbol) == "false"
        );
        if is_false && matches!(self.program.terms[term], Term::Boolean(_)) {
            return self.primitive(Primitive::AssertFalse, span);
        }
        let checked = self.call(Primitive::Assert, span, &[term], span);
        if !is_false {
            return checked;
        }
        let never = self.primitive(Primitive::AssertFalse, span);
        self.call(Primitive::Sequence, span, &[checked, never], span)
    }

    /// OCaml types `f @@ x` as `f x`, and `x |> f` too unless `f` needs to know what it is given.
    fn without_pipe(
        &mut self,
        function: &'a Expression<'a>,
        arguments: &'a [Expression<'a>],
    ) -> (&'a Expression<'a>, &'a [Expression<'a>]) {
        let (ExpressionKind::Value(path), [left, right]) = (function.kind, arguments) else {
            return (function, arguments);
        };
        let is_pipe = matches!(self.program.text(path.last.symbol), "@@" | "|>");
        match is_pipe.then(|| self.stdlib_value(&path)).flatten() {
            Some("@@") => (left, std::slice::from_ref(right)),
            Some(_) if is_inferred(right) => (right, std::slice::from_ref(left)),
            _ => (function, arguments),
        }
    }

    fn effect(&mut self, primitive: Primitive, marked: Span, arguments: &[TermId], span: Span) -> TermId {
        self.expansive = true;
        self.call(primitive, marked, arguments, span)
    }

    fn value(&mut self, path: &Path, span: Span, role: Role) -> TermId {
        let may_be_inline_record = role == Role::Record;
        let entity = self.resolve(Space::Value, path);
        if let (false, Some(Entity::Value(name) | Entity::InlineRecord(name))) = (may_be_inline_record, entity)
            && let Some(&(usage, head)) = self.constants.maybe_inline.get(&name)
        {
            return self.unless_inline_record(name, usage, head, span);
        }
        match entity {
            Some(Entity::InlineRecord(_)) if !may_be_inline_record => {
                self.reject(SyntaxErrorKind::InlineRecordEscapes, span)
            }
            Some(Entity::Value(name) | Entity::InlineRecord(name)) => self.mention(name, span),
            Some(Entity::BuiltIn(index)) => self.built_in(index, role, span),
            _ => self.primitive(Primitive::Any, span),
        }
    }

    pub(super) fn in_role(&mut self, expression: &Expression<'a>, role: Role) -> TermId {
        match expression.kind {
            ExpressionKind::Value(path) => self.value(&path, expression.span, role),
            _ => self.expression(expression),
        }
    }

    /// OCaml drops no option from what it passes to a function of unknown type.
    fn role_of_arguments(&self, function: TermId) -> Role {
        match self.program.terms[function] {
            Term::Name(name) if !self.is_monomorphic(name) => Role::Passed,
            _ => Role::Other,
        }
    }

    /// The argument of a constructor that may hold an inline record.
    fn inline_record(&mut self, argument: &Expression<'a>, constructor: Option<Usage>) -> TermId {
        let is_fit = match argument.kind {
            ExpressionKind::Record(base, fields) => return self.record(base, fields, true, argument.span),
            ExpressionKind::Value(path) => {
                let entity = self.again(|this| this.resolve(Space::Value, &path));
                !matches!(entity, Some(Entity::Value(name)) if !self.constants.maybe_inline.contains_key(&name))
            }
            _ => false,
        };
        let term = self.in_role(argument, Role::Record);
        if is_fit || !constructor.is_some_and(|usage| self.surely_holds_record(usage)) {
            return term;
        }
        self.reject(SyntaxErrorKind::InlineRecordExpected, argument.span)
    }

    /// Blue's own `true`, `false` or `()`, unless the program has declared a constructor of that name.
    pub(super) fn base_constructor(&self, path: &Path) -> Option<Term> {
        let term = match self.program.text(path.last.symbol) {
            "true" => Term::Boolean(true),
            "false" => Term::Boolean(false),
            "()" => Term::Unit,
            _ => return None,
        };
        let namesakes = self.data.namesakes.get(&(Space::Constructor, path.last.symbol));
        namesakes.is_none_or(|namesakes| !namesakes.have_several_owners).then_some(term)
    }

    fn construct(&mut self, path: &Path<'a>, argument: Option<&Expression<'a>>, span: Span) -> TermId {
        if let (Some(literal), None) = (self.base_constructor(path), argument) {
            return self.program.term(literal, span);
        }
        let usage = self.usage(Space::Constructor, path);
        let holds_record = usage
            .is_some_and(|usage| self.is_mixed(usage) || usage.usual.is_none_or(|id| self.data.all[id].holds_record));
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
            Some(record) if holds_record => (1, false, Terms::from_slice(&[self.inline_record(record, usage)])),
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

    fn record(
        &mut self,
        base: Option<&Expression<'a>>,
        fields: &[(Path<'a>, Expression<'a>)],
        may_be_inline: bool,
        span: Span,
    ) -> TermId {
        let (usage, labels) = self.labels(fields.iter().map(|field| &field.0), base.is_none());
        let record = usage.and_then(|usage| usage.usual).map(|id| &self.data.all[id]);
        let sets_mutable = |record: &Datum| labels.iter().any(|it| record.fields.get(it).is_some_and(|field| field.1));
        let chosen = self.chosen_records.get(&span).zip(labels.first()).and_then(|(&owner, &label)| {
            let namesakes = &self.data.namesakes.get(&(Space::Label, label))?.members;
            namesakes.iter().map(|&id| &self.data.all[id]).find(|record| record.owner == owner)
        });
        self.expansive |= chosen.or(record).is_some_and(sets_mutable);
        // OCaml types the fields in the order of their declaration.
        let mut fields: SmallVec<[_; 8]> = fields.iter().collect();
        fields.sort_by_key(|field| record.and_then(|record| record.fields.get(&field.0.last.symbol)));
        let labels = self.arena.alloc_slice_fill_iter(fields.iter().map(|field| field.0.last.symbol));
        let mut arguments: Terms = base
            .map(|base| self.in_role(base, if may_be_inline { Role::Record } else { Role::Other }))
            .into_iter()
            .collect();
        arguments.extend(fields.iter().map(|field| self.in_role(&field.1, Role::Passed)));
        let form = if base.is_some() { Form::With(labels) } else { Form::Record { labels, complete: true } };
        let head = self.data_constant(usage, form, None, span);
        self.open_records.extend(matches!(self.program.terms[head], Term::Overloaded(_)).then_some(head));
        self.apply(head, &arguments, span)
    }

    fn field(
        &mut self,
        record: &Expression<'a>,
        label: &Path<'a>,
        assigned: Option<&Expression<'a>>,
        span: Span,
    ) -> TermId {
        let mut arguments = Terms::from_slice(&[self.in_role(record, Role::Record)]);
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

    /// Translates an expression, and says whether the value restriction applies to it.
    pub(super) fn restricted(&mut self, translate: impl FnOnce(&mut Self) -> TermId) -> (TermId, bool) {
        let before = take(&mut self.expansive);
        let term = translate(self);
        let either = before || self.expansive;
        (term, replace(&mut self.expansive, either) && self.value_restriction)
    }
}
