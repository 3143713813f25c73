//! The *shape* of a pattern: a term of its type, with `any` for each variable.

use blue_typesystems::blue::term::{Name, NameKind, Term, TermId};
use blue_typesystems::text::{Span, Symbol};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Lowering;
use super::constants::{Form, Usage};
use super::library::Primitive;
use super::scope::Space;
use crate::ocaml::old_parse::ast::{Path, Pattern, PatternKind, Word};
use crate::text::SyntaxErrorKind;

/// What making a shape finds out.
#[derive(Default)]
pub(super) struct Shaping {
    pub variables: Vec<Word>,
    /// Within an or-pattern, the `\`-bound stand-in of each variable, which its sides share.
    shared: Option<FxHashMap<Symbol, Name>>,
    /// The overloaded constant at each place, which the other uses of that place follow.
    pub heads: FxHashMap<u32, TermId>,
    /// Whether an or-pattern holds an `as`, whose type then depends on every side.
    pub has_alias_in_or: bool,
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
                if let (Some(literal), None) = (this.base_constructor(path), argument) {
                    return this.program.term(literal, span);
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
                let inner = this.shape(inner, false, shaping);
                shaping.variables.push(word);
                shaping.has_alias_in_or |= shaping.shared.is_some();
                inner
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
                    this.object(
                        SyntaxErrorKind::Malformed("an `exception` pattern can only be a case of `match`"),
                        span,
                    );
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
            shapes.push(odd.map_or(shape, |word| self.reject(SyntaxErrorKind::OneSidedVariable, word.span)));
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
    pub(super) fn constructor_pattern(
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
    pub(super) fn as_conses(&self, elements: &[Pattern<'a>], span: Span) -> Pattern<'a> {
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
