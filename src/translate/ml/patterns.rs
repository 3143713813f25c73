//! Patterns. Each becomes its *shape*, a term of its type with `any` for each variable, and a
//! definition for each variable that takes its part out of the value. Being definitions, the
//! variables are as polymorphic as the value, as they are in OCaml.

use blue_typesystems::deep;
use blue_typesystems::term::{Binding, Name, NameKind, Span, Symbol, Term, TermId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Lowering;
use super::constants::{Form, Usage};
use super::library::Primitive;
use super::scope::{Entity, Space};
use crate::syntax::What;
use crate::syntax::ml::ast::{Path, Pattern, PatternKind, Word};

/// What making a shape finds out.
#[derive(Default)]
pub(super) struct Shaping {
    pub variables: Vec<Word>,
    /// Within an or-pattern, the `\`-bound stand-in of each variable, which its sides share.
    shared: Option<FxHashMap<Symbol, Name>>,
    /// The overloaded constant at each place, which the other uses of that place follow.
    heads: FxHashMap<u32, TermId>,
}

/// What taking a value apart is for.
#[derive(Clone, Copy)]
struct Purpose {
    bind: bool,
    /// An `as` needs the value put together again, which can give it a more general type.
    rebuild: bool,
    within_or: bool,
    monomorphic: bool,
    is_inline_record: bool,
}

/// The definitions that a pattern makes, in order.
#[derive(Default)]
pub(super) struct Unpacked {
    pub definitions: SmallVec<[Binding; 4]>,
    pub variables: SmallVec<[(Symbol, Entity); 4]>,
}

type Terms = SmallVec<[TermId; 4]>;

impl<'a> Lowering<'a> {
    /// The shape of a whole pattern. Only the case of a `match` may catch an exception.
    pub(super) fn whole_shape(&mut self, pattern: &Pattern<'a>, may_catch: bool) -> (TermId, Shaping) {
        let mut shaping = Shaping::default();
        let shape = self.shape(pattern, may_catch, &mut shaping);
        if shaping.variables.len() > 1 {
            self.check_distinct(shaping.variables.clone(), "binding of");
        }
        (shape, shaping)
    }

    fn shape(&mut self, pattern: &Pattern<'a>, may_catch: bool, shaping: &mut Shaping) -> TermId {
        let span = pattern.span;
        self.nested(span, |this| match pattern.kind {
            PatternKind::Any => this.primitive(Primitive::Any, span),
            PatternKind::Variable(word) => this.variable_shape(word, shaping),
            PatternKind::Literal(literal) => this.literal(literal, span),
            PatternKind::Construct(path, argument) => {
                if let Some(literal) = this.built_in_constructor(path, argument.is_some(), span) {
                    return literal;
                }
                let usage = this.usage(Space::Constructor, path);
                let (form, arguments) = this.constructor_pattern(usage, argument);
                let head =
                    this.data_constant(usage, form, None, if arguments.is_empty() { span } else { path.last.span });
                this.shape_application(head, arguments.iter(), span, shaping)
            }
            PatternKind::Tuple(parts) => {
                let head = this.tuple_constant(parts.len(), None, span);
                this.shape_application(head, parts.iter(), span, shaping)
            }
            PatternKind::List(elements) => this.shape(&this.as_conses(elements, span), false, shaping),
            PatternKind::Array(elements) => {
                let elements: Vec<TermId> =
                    elements.iter().map(|element| this.shape(element, false, shaping)).collect();
                this.array(&elements, span)
            }
            PatternKind::Record(fields) => {
                let (usage, labels) = this.labels(fields.iter().map(|field| &field.0), false);
                let head = this.data_constant(usage, Form::Record { labels, complete: false }, None, span);
                this.shape_application(head, fields.iter().map(|field| &field.1), span, shaping)
            }
            PatternKind::Or(sides) => this.or_shape(sides, may_catch, span, shaping),
            PatternKind::Alias(inner, word) => {
                let (inner, alias) = (this.shape(inner, false, shaping), this.variable_shape(word, shaping));
                if shaping.shared.is_some() { this.call(Primitive::Either, span, &[inner, alias], span) } else { inner }
            }
            PatternKind::Annotated(inner, ty) => {
                let term = Term::Annotated(this.shape(inner, may_catch, shaping), this.annotation(ty));
                this.program.term(term, span)
            }
            PatternKind::Lazy(inner) => {
                let inner = this.shape(inner, false, shaping);
                this.call(Primitive::Lazy, span, &[inner], span)
            }
            PatternKind::Exception(inner) => {
                if !may_catch {
                    this.object(What::Malformed("an `exception` pattern can only be a case of `match`"), span);
                }
                this.expansive = true;
                let inner = this.shape(inner, false, shaping);
                this.call(Primitive::Raises, span, &[inner], span)
            }
            PatternKind::Open(path, inner) => this.opening(path, |this| this.shape(inner, may_catch, shaping)),
        })
    }

    fn shape_application<'p>(
        &mut self,
        head: TermId,
        parts: impl Iterator<Item = &'p Pattern<'a>>,
        span: Span,
        shaping: &mut Shaping,
    ) -> TermId
    where
        'a: 'p,
    {
        if let Term::Overloaded(_) = self.program.terms[head] {
            shaping.heads.insert(self.program.spans[head].start, head);
        }
        let parts: Terms = parts.map(|part| self.shape(part, false, shaping)).collect();
        self.apply(head, &parts, span)
    }

    fn variable_shape(&mut self, word: Word, shaping: &mut Shaping) -> TermId {
        shaping.variables.push(word);
        let Some(shared) = &mut shaping.shared else { return self.primitive(Primitive::Any, word.span) };
        let name =
            *shared.entry(word.symbol).or_insert_with(|| self.program.name(word.symbol, word.span, NameKind::Variable));
        self.mention(name, word.span)
    }

    /// All sides bind the same variables, at the same types.
    fn or_shape(&mut self, sides: &[Pattern<'a>], may_catch: bool, span: Span, shaping: &mut Shaping) -> TermId {
        let is_outermost = shaping.shared.is_none();
        shaping.shared.get_or_insert_default();
        let before = std::mem::take(&mut shaping.variables);
        let (mut shapes, mut first): (Vec<TermId>, Option<Vec<Word>>) = (Vec::new(), None);
        for side in sides {
            let shape = self.shape(side, may_catch, shaping);
            let mut own = std::mem::take(&mut shaping.variables);
            own.sort_by_key(|word| word.symbol);
            let first = first.get_or_insert_with(|| own.clone());
            let lacks =
                |words: &[Word], word: &Word| words.binary_search_by_key(&word.symbol, |word| word.symbol).is_err();
            let odd =
                own.iter().find(|word| lacks(first, word)).or(first.iter().find(|word| lacks(&own, word))).copied();
            if !shapes.is_empty() {
                self.check_distinct(own, "binding of");
            }
            shapes.push(odd.map_or(shape, |word| self.reject(What::OneSidedVariable, word.span)));
        }
        shaping.variables = before;
        shaping.variables.extend(first.into_iter().flatten());
        let mut shape = self.any_of(&shapes, span);
        let mut stand_ins: Vec<Name> =
            shaping.shared.take_if(|_| is_outermost).into_iter().flat_map(FxHashMap::into_values).collect();
        stand_ins.sort_unstable();
        for name in stand_ins.into_iter().rev() {
            let function = self.program.term(Term::Lambda(name, shape), span);
            shape = self.call(Primitive::Exists, span, &[function], span);
        }
        shape
    }

    /// A term with the one type of all `terms`.
    pub(super) fn any_of(&mut self, terms: &[TermId], span: Span) -> TermId {
        let combined = terms
            .iter()
            .copied()
            .rev()
            .reduce(|rest, term| self.call(Primitive::Either, self.program.spans[term], &[term, rest], span));
        combined.unwrap_or_else(|| self.primitive(Primitive::Any, span))
    }

    /// How a constructor is applied in a pattern, and to what.
    fn constructor_pattern(
        &self,
        usage: Option<Usage>,
        argument: Option<&'a Pattern<'a>>,
    ) -> (Form<'a>, &'a [Pattern<'a>]) {
        match argument.map(|argument| (argument, argument.kind)) {
            None => (Form::Construct { written: 0, spread: false }, &[]),
            Some((_, PatternKind::Any)) => (Form::Wildcard, &[]),
            Some((argument, PatternKind::Tuple(parts))) => {
                let spread = usage.is_some_and(|usage| self.spreads(usage, parts.len()));
                (
                    Form::Construct { written: parts.len(), spread },
                    if spread { parts } else { std::slice::from_ref(argument) },
                )
            }
            Some((argument, _)) => (Form::Construct { written: 1, spread: false }, std::slice::from_ref(argument)),
        }
    }

    /// `[a; b]` as `a :: b :: []`.
    fn as_conses(&self, elements: &[Pattern<'a>], span: Span) -> Pattern<'a> {
        let nil = Pattern { span, kind: PatternKind::Construct(self.arena.alloc(self.plain_path("[]", span)), None) };
        elements.iter().rev().fold(nil, |rest, &element| {
            let pair = Pattern { span, kind: PatternKind::Tuple(self.arena.alloc([element, rest])) };
            Pattern {
                span,
                kind: PatternKind::Construct(
                    self.arena.alloc(self.plain_path("::", span)),
                    Some(self.arena.alloc(pair)),
                ),
            }
        })
    }

    /// The definitions that take the variables of a pattern out of `value`.
    pub(super) fn unpack(&mut self, pattern: &Pattern<'a>, shaping: &Shaping, value: Name) -> Unpacked {
        let mut unpacked = Unpacked::default();
        if !shaping.variables.is_empty() {
            // The shape has met every name of the pattern, and objected where need be.
            let objections = self.objections.len();
            let purpose = Purpose {
                bind: true,
                rebuild: false,
                within_or: false,
                monomorphic: self.is_monomorphic(value),
                is_inline_record: false,
            };
            let value = self.mention(value, pattern.span);
            self.take_apart(pattern, value, purpose, shaping, &mut unpacked);
            self.objections.truncate(objections);
        }
        unpacked
    }

    /// Gives the value put together again if the purpose asks for that, and else `value`.
    fn take_apart(
        &mut self,
        pattern: &Pattern<'a>,
        value: TermId,
        purpose: Purpose,
        shaping: &Shaping,
        out: &mut Unpacked,
    ) -> TermId {
        let span = pattern.span;
        let inner = Purpose { is_inline_record: false, ..purpose };
        deep(|| match pattern.kind {
            PatternKind::Any | PatternKind::Literal(_) => value,
            PatternKind::Variable(word) => self.bind_part(word, value, purpose, out),
            PatternKind::Alias(aliased, word) if purpose.within_or || purpose.is_inline_record || !purpose.bind => {
                let value = self.bind_part(word, value, purpose, out);
                self.take_apart(aliased, value, purpose, shaping, out)
            }
            PatternKind::Alias(aliased, word) => {
                let rebuilt = self.take_apart(aliased, value, Purpose { rebuild: true, ..inner }, shaping, out);
                self.bind_part(word, rebuilt, Purpose { monomorphic: false, ..inner }, out)
            }
            PatternKind::Construct(path, argument) => {
                if self.built_in_constructor(path, argument.is_some(), span).is_some() {
                    return value;
                }
                let usage = self.usage(Space::Constructor, path);
                let (mut form, mut parts) = self.constructor_pattern(usage, argument);
                let follows = shaping.heads.get(&if parts.is_empty() { span } else { path.last.span }.start).copied();
                let datum = usage.and_then(|usage| usage.usual).map(|id| &self.data.all[id]);
                let is_inline_record = datum.is_some_and(|datum| datum.holds_record);
                if let (Form::Wildcard, Some(any), Some(written)) =
                    (form, argument, datum.map(|datum| datum.parts.len()))
                {
                    if follows.is_some() || !purpose.rebuild {
                        return value;
                    }
                    (form, parts) = (
                        Form::Construct { written, spread: written > 1 },
                        self.arena.alloc_slice_fill_copy(written, *any),
                    );
                }
                let spread = matches!(form, Form::Construct { spread: true, .. });
                let take = |this: &mut Self, index: usize| {
                    this.data_constant(usage, Form::Argument(spread.then_some(index)), follows, span)
                };
                let (_, parts) =
                    self.take_parts(parts.iter(), value, Purpose { is_inline_record, ..inner }, shaping, out, take);
                self.rebuilt(purpose, value, &parts, span, |this| this.data_constant(usage, form, follows, span))
            }
            PatternKind::Tuple(parts) => {
                let width = parts.len();
                let (_, parts) = self.take_parts(parts.iter(), value, inner, shaping, out, |this, index| {
                    this.tuple_constant(width, Some(index), span)
                });
                self.rebuilt(purpose, value, &parts, span, |this| this.tuple_constant(width, None, span))
            }
            PatternKind::List(elements) => self.take_apart(&self.as_conses(elements, span), value, inner, shaping, out),
            PatternKind::Record(fields) => {
                let (usage, labels) = self.labels(fields.iter().map(|field| &field.0), false);
                let follows = shaping.heads.get(&span.start).copied();
                let take = |this: &mut Self, index: usize| {
                    this.data_constant(usage, Form::Select(labels[index]), follows, span)
                };
                let (whole, parts) =
                    self.take_parts(fields.iter().map(|field| &field.1), value, inner, shaping, out, take);
                // The mutable fields, and those not named, keep their types.
                let record = usage.and_then(|usage| usage.usual).filter(|_| follows.is_none() && purpose.rebuild);
                let is_immutable = |label: &Symbol| {
                    record.is_some_and(|id| self.data.all[id].fields.get(label).is_some_and(|field| !field.1))
                };
                let (changed, parts): (Vec<Symbol>, Terms) =
                    labels.iter().copied().zip(parts).filter(|field| is_immutable(&field.0)).unzip();
                if changed.is_empty() {
                    return whole;
                }
                let with = self.data_constant(usage, Form::With(self.arena.alloc_slice_copy(&changed)), None, span);
                let with = self.apply(with, &[whole], span);
                self.apply(with, &parts, span)
            }
            PatternKind::Or(sides) => {
                let whole = self.hold(value, purpose, out);
                let sides = sides.iter().take(if purpose.rebuild { sides.len() } else { 1 }).enumerate();
                let rebuilt: Vec<TermId> = (sides.map(|(index, side)| {
                    let value = self.mention(whole, span);
                    self.take_apart(
                        side,
                        value,
                        Purpose { bind: purpose.bind && index == 0, within_or: true, ..purpose },
                        shaping,
                        out,
                    )
                }))
                .collect();
                self.any_of(&rebuilt, span)
            }
            PatternKind::Annotated(annotated, _) => {
                let whole = self.hold(value, purpose, out);
                let value = self.mention(whole, span);
                self.take_apart(annotated, value, Purpose { rebuild: false, ..purpose }, shaping, out);
                self.mention(whole, span)
            }
            PatternKind::Array(elements) => {
                self.take_opaque(elements, Primitive::Element, value, purpose, shaping, out)
            }
            PatternKind::Lazy(forced) => {
                self.take_opaque(std::slice::from_ref(forced), Primitive::Forced, value, purpose, shaping, out)
            }
            PatternKind::Exception(raised) => {
                self.take_opaque(std::slice::from_ref(raised), Primitive::Raised, value, purpose, shaping, out)
            }
            PatternKind::Open(path, opened) => {
                self.opening(path, |this| this.take_apart(opened, value, purpose, shaping, out))
            }
        })
    }

    /// Takes the parts out of a value that is never put together again.
    fn take_opaque(
        &mut self,
        parts: &[Pattern<'a>],
        take: Primitive,
        value: TermId,
        purpose: Purpose,
        shaping: &Shaping,
        out: &mut Unpacked,
    ) -> TermId {
        let (span, opaque) =
            (self.program.spans[value], Purpose { rebuild: false, is_inline_record: false, ..purpose });
        let whole = self.hold(value, purpose, out);
        let value = self.mention(whole, span);
        self.take_parts(parts.iter(), value, opaque, shaping, out, |this, _| this.primitive(take, span));
        self.mention(whole, span)
    }

    /// Takes each part out of `value` with the constant that `take` gives for its position.
    /// Gives the value again, and the parts put together again.
    fn take_parts<'p>(
        &mut self,
        parts: impl Iterator<Item = &'p Pattern<'a>>,
        value: TermId,
        purpose: Purpose,
        shaping: &Shaping,
        out: &mut Unpacked,
        take: impl Fn(&mut Self, usize) -> TermId,
    ) -> (TermId, Terms)
    where
        'a: 'p,
    {
        let before = out.definitions.len();
        let whole = self.hold(value, purpose, out);
        let held = out.definitions.len();
        let is_empty = |part: &Pattern| {
            matches!(part.kind, PatternKind::Any | PatternKind::Literal(_) | PatternKind::Construct(_, None))
        };
        let mut taken = Terms::new();
        for (index, part) in parts.enumerate().filter(|(_, part)| purpose.rebuild || !is_empty(part)) {
            let (take, whole) = (take(self, index), self.mention(whole, part.span));
            let value = self.apply(take, &[whole], part.span);
            taken.push(self.take_apart(part, value, purpose, shaping, out));
        }
        if !purpose.rebuild {
            out.definitions.truncate(if out.definitions.len() == held { before } else { out.definitions.len() });
            return (value, taken);
        }
        (self.mention(whole, self.program.spans[value]), taken)
    }

    fn rebuilt(
        &mut self,
        purpose: Purpose,
        value: TermId,
        parts: &[TermId],
        span: Span,
        build: impl FnOnce(&mut Self) -> TermId,
    ) -> TermId {
        if !purpose.rebuild {
            return value;
        }
        let head = build(self);
        self.apply(head, parts, span)
    }

    /// A name for a value that is used several times.
    fn hold(&mut self, value: TermId, purpose: Purpose, out: &mut Unpacked) -> Name {
        if let Term::Name(name) = self.program.terms[value] {
            return name;
        }
        let span = self.program.spans[value];
        let name = self.hidden_name("part", span, NameKind::Defined);
        self.monomorphic.extend(purpose.monomorphic.then_some(name));
        out.definitions.push(Binding::plain(name, span, value));
        name
    }

    fn bind_part(&mut self, word: Word, value: TermId, purpose: Purpose, out: &mut Unpacked) -> TermId {
        if !purpose.bind {
            return value;
        }
        let name = self.program.name(word.symbol, word.span, NameKind::Defined);
        self.monomorphic.extend(purpose.monomorphic.then_some(name));
        out.definitions.push(Binding::plain(name, word.span, value));
        out.variables.push((
            word.symbol,
            if purpose.is_inline_record { Entity::InlineRecord(name) } else { Entity::Value(name) },
        ));
        self.mention(name, word.span)
    }

    pub(super) fn is_monomorphic(&self, name: Name) -> bool {
        self.program.names[name].kind == NameKind::Variable || self.monomorphic.contains(&name)
    }

    /// The record that some labels belong to, and the labels.
    pub(super) fn labels<'p>(
        &mut self,
        paths: impl Iterator<Item = &'p Path<'a>>,
        complete: bool,
    ) -> (Option<Usage>, &'a [Symbol])
    where
        'a: 'p,
    {
        let paths: SmallVec<[&Path; 8]> = paths.collect();
        self.check_distinct(paths.iter().map(|path| path.last).collect(), "field");
        (
            self.record_usage(&paths, complete),
            self.arena.alloc_slice_fill_iter(paths.iter().map(|path| path.last.symbol)),
        )
    }
}
