//! The variables of a pattern. Each is a definition that takes its part out of the value, so it is
//! as polymorphic as the value, as it is in OCaml.

use blue_typesystems::blue::term::{Binding, Name, NameKind, Term, TermId};
use blue_typesystems::deep;
use blue_typesystems::text::{Span, Symbol};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Lowering;
use super::constants::Form;
use super::library::Primitive;
use super::patterns::Shaping;
use super::scope::{Entity, Space};
use crate::ocaml::old_parse::ast::{Pattern, PatternKind, Word};

/// What taking a value apart is for.
#[derive(Clone, Copy)]
struct Purpose {
    bind: bool,
    /// An `as` needs the value put together again, which can give it a more general type.
    rebuild: bool,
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
    /// The definitions that take the variables of a pattern out of `value`.
    pub(super) fn unpack(&mut self, pattern: &Pattern<'a>, shaping: &Shaping, value: Name) -> Unpacked {
        let mut unpacked = Unpacked::default();
        if !shaping.variables.is_empty() {
            let purpose = Purpose {
                bind: true,
                rebuild: false,
                monomorphic: self.is_monomorphic(value),
                is_inline_record: false,
            };
            let value = self.mention(value, pattern.span);
            self.again(|this| this.take_apart(pattern, value, purpose, shaping, &mut unpacked));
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
            PatternKind::Alias(aliased, word) if purpose.is_inline_record || !purpose.bind => {
                let value = self.bind_part(word, value, purpose, out);
                self.take_apart(aliased, value, purpose, shaping, out)
            }
            PatternKind::Alias(aliased, word) => {
                let rebuilt = self.take_apart(aliased, value, Purpose { rebuild: true, ..inner }, shaping, out);
                self.bind_part(word, rebuilt, Purpose { monomorphic: false, ..inner }, out)
            }
            PatternKind::Construct(path, argument) => {
                if self.base_constructor(path).is_some() {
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
                if let (Some(usage), Some(head), Some(PatternKind::Variable(_)), true) =
                    (usage.filter(|&usage| self.is_mixed(usage)), follows, argument.map(|it| it.kind), purpose.bind)
                    && let Some(&(_, Entity::Value(name) | Entity::InlineRecord(name))) = out.variables.last()
                {
                    self.constants.maybe_inline.insert(name, (usage, head));
                }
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
            PatternKind::Or(sides) => self.take_sides(sides, value, purpose, shaping, out),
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

    /// The shape has given a plain variable one type on all sides, so the first side can define it.
    /// With an `as`, each side defines its own, and the variable has the type of them all.
    fn take_sides(
        &mut self,
        sides: &[Pattern<'a>],
        value: TermId,
        purpose: Purpose,
        shaping: &Shaping,
        out: &mut Unpacked,
    ) -> TermId {
        let (whole, span, before) = (self.hold(value, purpose, out), self.program.spans[value], out.variables.len());
        let binding = if shaping.has_alias_in_or { sides.len() } else { 1 };
        let mut versions: FxHashMap<Symbol, Vec<TermId>> = FxHashMap::default();
        let (mut rebuilt, mut first) = (Vec::new(), Vec::new());
        for (index, side) in sides.iter().enumerate().take_while(|&(index, _)| purpose.rebuild || index < binding) {
            let value = self.mention(whole, side.span);
            let purpose = Purpose { bind: purpose.bind && index < binding, ..purpose };
            rebuilt.push(self.take_apart(side, value, purpose, shaping, out));
            for (symbol, entity) in out.variables.drain(if binding > 1 { before } else { out.variables.len() }..) {
                if let Entity::Value(name) | Entity::InlineRecord(name) = entity {
                    let word = Word { symbol, span: self.program.names[name].span };
                    versions.entry(symbol).or_default().push(self.mention(name, word.span));
                    first.extend((index == 0).then_some((word, matches!(entity, Entity::InlineRecord(_)))));
                }
            }
        }
        for (word, is_inline_record) in first {
            let value = self.any_of(&versions.remove(&word.symbol).unwrap_or_default(), word.span);
            self.bind_part(word, value, Purpose { monomorphic: false, is_inline_record, ..purpose }, out);
        }
        self.any_of(&rebuilt, span)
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
}
