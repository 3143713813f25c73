//! The *shape* of a pattern: a term of its type, with `any` for each variable.

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::Lowering;
use super::constants::{Primitive, Projection};
use super::data::Form;
use super::expressions::{Terms, last_byte};
use crate::blue::term::{Name, NameKind, Term, TermId};
use crate::deep;
use crate::ocaml::model::signature::Member;
use crate::ocaml::syntax::{LongName, Pattern, PatternKind, Word};
use crate::text::{Span, Symbol};

/// Within an or-pattern: the `\`-bound stand-in of each variable, which its sides share.
type Shared = Option<FxHashMap<Symbol, Name>>;

/// Whether a pattern, or one within it, is of a kind that is `wanted`.
pub(super) fn contains(pattern: &Pattern, wanted: impl Fn(PatternKind) -> bool) -> bool {
    let mut found = false;
    pattern.for_each_within(|inner| found = found || wanted(inner.kind));
    found
}

impl Lowering<'_, '_> {
    pub(super) fn whole_shape(&mut self, pattern: &Pattern) -> TermId {
        self.shape(pattern, &mut None)
    }

    fn shape(&mut self, pattern: &Pattern, shared: &mut Shared) -> TermId {
        let span = pattern.span;
        deep(|| match pattern.kind {
            PatternKind::Any => self.primitive(Primitive::Any, span),
            PatternKind::Variable(word) => self.variable_shape(word, shared),
            PatternKind::Literal(literal) => self.literal(literal, span),
            PatternKind::Construct(name, argument) => self.constructor_shape(name, argument, span, shared),
            PatternKind::Tuple(parts) => {
                let (head, parts) = (self.tuple_constant(parts.len(), None, span), self.shapes(parts, shared));
                self.apply(head, &parts, span)
            }
            PatternKind::List(elements) => self.shape(&as_conses(elements, span, &Bump::new()), shared),
            PatternKind::Array(elements) => {
                let elements = self.shapes(elements, shared);
                self.array(&elements, span)
            }
            PatternKind::Record(fields) => {
                let Some((record, positions)) = self.fields_at(fields.iter().map(|field| &field.0)) else {
                    return self.no_constant(span);
                };
                let head = self.record_operation(record, Form::Build(positions), &[], span);
                let parts: Terms = fields.iter().map(|field| self.shape(&field.1, shared)).collect();
                self.apply(head, &parts, span)
            }
            PatternKind::Or(sides) => self.or_shape(sides, span, shared),
            PatternKind::Alias(inner, _) | PatternKind::Open(_, inner) => self.shape(inner, shared),
            PatternKind::Annotated(inner, ty) => {
                let inner = self.shape(inner, shared);
                self.annotated(inner, ty, span)
            }
            PatternKind::Lazy(inner) => {
                let inner = self.shape(inner, shared);
                self.call(Primitive::Lazy, &[inner], span)
            }
            PatternKind::Exception(inner) => {
                let inner = self.shape(inner, shared);
                self.call(Primitive::Raises, &[inner], span)
            }
            PatternKind::Existentials(..)
            | PatternKind::Tag(..)
            | PatternKind::Tags(_)
            | PatternKind::Effect(..)
            | PatternKind::Unpack(_) => self.no_image(span),
        })
    }

    fn constructor_shape(
        &mut self,
        name: &LongName,
        argument: Option<&Pattern>,
        span: Span,
        shared: &mut Shared,
    ) -> TermId {
        let Some(member) = self.constructor_at(name.last.span) else { return self.no_constant(span) };
        self.has_image &= !self.is_generalised(member);
        if let (Some(whole), (_, true)) = (argument, self.without_joint_annotation(member, argument)) {
            // `C (p, q : t)` is `(\arguments. C (tuple2_1 arguments) (tuple2_2 arguments)) (p, q : t)`.
            let (arity, variable) = (self.arity(member), self.hidden_name("arguments", span, NameKind::Variable));
            let part = |index| {
                let arguments = self.mention(variable, span);
                self.project(arity, Projection::Component(index), arguments)
            };
            let parts: Terms = (0..arity).map(part).collect();
            let body = self.constructed(member, name.module, &parts, span);
            let (function, whole) = (self.program.term(Term::Lambda(variable, body), span), self.shape(whole, shared));
            return self.apply(function, &[whole], span);
        }
        if let Some(Pattern { kind: PatternKind::Any, .. }) = argument {
            return self.wildcard(member, name.module, span);
        }
        let parts = self.arguments_of(member, argument);
        let (head, parts) = (self.constructor_head(member, name.module, parts.len(), span), self.shapes(parts, shared));
        self.apply(head, &parts, span)
    }

    /// What stands under an annotation on several arguments, as in `C (p, q : t)`, and whether there is one.
    pub(super) fn without_joint_annotation<'p>(
        &self,
        member: Member,
        argument: Option<&'p Pattern<'p>>,
    ) -> (Option<&'p Pattern<'p>>, bool) {
        match argument {
            Some(&Pattern { kind: PatternKind::Annotated(inner, _), .. }) if self.arity(member) > 1 => {
                (Some(inner), true)
            }
            _ => (argument, false),
        }
    }

    fn shapes(&mut self, patterns: &[Pattern], shared: &mut Shared) -> Terms {
        patterns.iter().map(|pattern| self.shape(pattern, shared)).collect()
    }

    fn variable_shape(&mut self, word: Word, shared: &mut Shared) -> TermId {
        let Some(shared) = shared else { return self.primitive(Primitive::Any, word.span) };
        let name = *shared.entry(word.symbol).or_insert_with(|| self.name(word, NameKind::Variable));
        self.mention(name, word.span)
    }

    /// All sides bind the same variables, at the same types.
    fn or_shape(&mut self, sides: &[Pattern], span: Span, shared: &mut Shared) -> TermId {
        let is_outermost = shared.is_none();
        shared.get_or_insert_default();
        let shapes = self.shapes(sides, shared);
        let shape = self.any_of(&shapes, span);
        if !is_outermost {
            return shape;
        }
        let mut stand_ins: Vec<Name> = shared.take().into_iter().flat_map(FxHashMap::into_values).collect();
        stand_ins.sort_unstable();
        stand_ins.into_iter().rev().fold(shape, |shape, name| {
            let function = self.program.term(Term::Lambda(name, shape), span);
            self.call(Primitive::Exists, &[function], span)
        })
    }

    /// A term with the one type of all `terms`.
    pub(super) fn any_of(&mut self, terms: &[TermId], span: Span) -> TermId {
        let either = |rest, term| self.call(Primitive::Either, &[term, rest], span);
        terms.iter().copied().rev().reduce(either).unwrap_or_else(|| self.primitive(Primitive::Any, span))
    }

    /// The patterns that a constructor is applied to.
    pub(super) fn arguments_of<'p>(&self, member: Member, argument: Option<&'p Pattern<'p>>) -> &'p [Pattern<'p>] {
        match argument {
            Some(Pattern { kind: PatternKind::Tuple(parts), .. }) if self.arity(member) > 1 => parts,
            Some(only) => std::slice::from_ref(only),
            None => &[],
        }
    }
}

/// `[a; b]` as `a :: b :: []`. The constructors have only the places at which the checker notes them.
pub(super) fn as_conses<'p>(elements: &[Pattern<'p>], span: Span, arena: &'p Bump) -> Pattern<'p> {
    let name = |span| &*arena.alloc(LongName { module: None, last: Word { symbol: Symbol::default(), span } });
    let (cons, nil) = (name(span), name(last_byte(span)));
    elements.iter().rev().fold(Pattern { span, kind: PatternKind::Construct(nil, None) }, |rest, &element| {
        let pair = Pattern { span, kind: PatternKind::Tuple(arena.alloc([element, rest])) };
        Pattern { span, kind: PatternKind::Construct(cons, Some(arena.alloc(pair))) }
    })
}
