//! Checks a pattern against the type that is expected of it.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::super::modules::scope::Entity;
use super::super::types::instances::Types;
use super::super::{Checker, RigidKind};
use super::locals::LocalKind;
use super::outline::{Outline, Test};
use crate::engine::graph::{Head, Level, Place, Type};
use crate::engine::references::{Binder, Reference};
use crate::engine::site::Name;
use crate::ocaml::Space;
use crate::ocaml::error::{ErrorKind, Reason, Role, Rule};
use crate::ocaml::model::path::TUPLE;
use crate::ocaml::model::signature::Member;
use crate::ocaml::syntax::{self, Pattern, PatternKind, Word};
use crate::text::{Span, Symbol};

/// Where a pattern stands.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mode {
    /// Whether an `as` needs the value put together again, which can give it a more general type.
    pub rebuilds: bool,
    /// The level of the existential types, if it may have any.
    pub existential_level: Option<Level>,
    /// The level of the modules that it unpacks, if it may.
    pub module_level: Option<Level>,
    /// If it may match an exception or an effect: the type of the whole `match`.
    pub handled: Option<Type>,
    /// The constructor whose inline record it matches.
    pub inline: Option<Member>,
}

impl Mode {
    pub fn of_case(level: Level) -> Mode {
        Mode { existential_level: Some(level), module_level: Some(level), ..Mode::default() }
    }

    /// The mode of a part.
    pub fn within(self) -> Mode {
        Mode { handled: None, inline: None, ..self }
    }

    /// The mode of a part that is never put together again.
    pub fn opaque(self) -> Mode {
        Mode { rebuilds: false, ..self.within() }
    }
}

/// A name that a pattern binds.
#[derive(Clone, Copy)]
pub(crate) struct Variable {
    pub word: Word,
    pub meaning: Bindable,
}

#[derive(Clone, Copy)]
pub(crate) enum Bindable {
    Value(Type, LocalKind),
    /// A module or a type.
    Other(Space, Entity),
}

impl Variable {
    pub fn value(word: Word, ty: Type, kind: LocalKind) -> Variable {
        Variable { word, meaning: Bindable::Value(ty, kind) }
    }
}

#[derive(Default)]
pub(crate) struct PatternState {
    /// The variables of the patterns whose scopes have yet to be entered.
    pub variables: Vec<Variable>,
    /// Each tag that a pattern of the current item has named, with its variant and its place.
    pub tags: Vec<(Symbol, Type, Span)>,
    /// Present while patterns with tags or refutation cases are checked.
    pub outline: Option<Box<Outline>>,
    /// Whether the pattern of the current case has a GADT's constructor.
    pub has_gadt: bool,
    /// The variables that the result of the innermost case on a GADT had when that case began, and their later parts.
    pub open_results: FxHashSet<Type>,
}

impl PatternState {
    pub fn clear(&mut self) {
        self.variables.clear();
        self.tags.clear();
    }
}

impl Checker<'_> {
    /// Checks a pattern. Gives the type that `pattern as x` gives `x`, if the mode asks for that.
    #[inline(always)]
    pub(crate) fn pattern(&mut self, pattern: &Pattern, expected: Type, reason: Reason, mode: Mode) -> Type {
        match pattern.kind {
            PatternKind::Any => self.outline(Test::Any, 0),
            PatternKind::Variable(word) => {
                self.note_variable(word, expected, mode);
                self.outline(Test::Any, 0);
            }
            _ => return self.inner_pattern(pattern, expected, reason, mode),
        }
        expected
    }

    #[inline(never)]
    fn inner_pattern(&mut self, pattern: &Pattern, expected: Type, reason: Reason, mode: Mode) -> Type {
        self.descend(pattern.span, |this| this.compound_pattern(pattern, expected, reason, mode)).unwrap_or(expected)
    }

    #[inline]
    fn note_variable(&mut self, word: Word, ty: Type, mode: Mode) {
        let kind = mode.inline.map_or(LocalKind::Plain, LocalKind::InlineRecord);
        self.attempt.patterns.variables.push(Variable::value(word, ty, kind));
    }

    /// Gives the type of the value put together again, if that may differ from `expected`.
    fn compound_pattern(&mut self, pattern: &Pattern, expected: Type, reason: Reason, mode: Mode) -> Option<Type> {
        let (span, built_in) = (pattern.span, self.modules.built_in);
        if mode.inline.is_some()
            && !matches!(
                pattern.kind,
                PatternKind::Record(_) | PatternKind::Alias(..) | PatternKind::Or(_) | PatternKind::Open(..)
            )
        {
            self.report(span, ErrorKind::InlineRecordExpected);
        }
        match pattern.kind {
            PatternKind::Any | PatternKind::Variable(_) => return Some(self.pattern(pattern, expected, reason, mode)),
            PatternKind::Construct(name, argument) => {
                return self.constructor_pattern(name, argument, span, expected, reason, mode);
            }
            PatternKind::List(elements) => return self.list_pattern(elements, span, expected, reason, mode),
            PatternKind::Record(fields) => return self.record_pattern(fields, span, expected, reason, mode),
            PatternKind::Tag(tag, argument) => return self.tag_pattern(tag, argument, span, expected, reason, mode),
            PatternKind::Tags(name) => return self.tags_pattern(name, span, expected, reason, mode),
            PatternKind::Or(sides) => return self.or_pattern(sides, expected, reason, mode),
            PatternKind::Annotated(inner, written) => {
                return self.annotated_pattern(inner, written, span, expected, reason, mode);
            }
            PatternKind::Tuple(parts) => {
                let mut types = self.split(expected, TUPLE, parts.len(), span, reason);
                for (part, ty) in parts.iter().zip(&mut types) {
                    *ty = self.pattern(part, *ty, Reason::Context, mode.within());
                }
                self.outline(Test::Product, parts.len());
                return mode.rebuilds.then(|| self.engine.graph.add(Head::Apply(TUPLE), &types, Place::NONE));
            }
            PatternKind::Alias(inner, word) => {
                let inner_mode = Mode { rebuilds: mode.inline.is_none(), handled: None, ..mode };
                let rebuilt = self.pattern(inner, expected, reason, inner_mode);
                self.note_variable(word, rebuilt, mode);
                return Some(rebuilt);
            }
            PatternKind::Open(module, inner) => {
                let mark = self.scope.mark();
                self.open_path(module);
                let rebuilt = self.pattern(inner, expected, reason, mode);
                self.scope.leave(mark);
                return Some(rebuilt);
            }
            PatternKind::Existentials(_, inner) => {
                self.report(span, ErrorKind::Malformed(Rule::ExistentialNames));
                self.pattern(inner, expected, reason, mode);
            }
            PatternKind::Literal(literal) => {
                let found = self.literal_type(literal, span);
                self.expect(span, expected, found, reason);
                self.outline(Test::literal(literal, span), 0);
            }
            PatternKind::Array(elements) => {
                let element = self.split(expected, built_in.array, 1, span, reason)[0];
                for part in elements {
                    self.pattern(part, element, Reason::Role(elements[0].span, Role::ArrayElement), mode.opaque());
                }
                self.outline(Test::Open(elements.len() as u64), elements.len());
            }
            PatternKind::Lazy(inner) => {
                let forced = self.split(expected, built_in.lazy, 1, span, reason)[0];
                self.pattern(inner, forced, Reason::Context, mode.opaque());
                self.outline(Test::Product, 1);
            }
            PatternKind::Exception(inner) => {
                self.enter_handler(span, mode);
                let exn = self.constant(built_in.exn, span);
                self.pattern(inner, exn, Reason::Role(span, Role::Exception), mode.opaque());
                self.outline(Test::Handler, 1);
            }
            PatternKind::Effect(effect, continuation) => self.effect_pattern(effect, continuation, span, mode),
            PatternKind::Unpack(name) => {
                self.unpack_pattern(name, span, expected, mode.module_level);
                self.outline(Test::Any, 0);
            }
        }
        None
    }

    fn enter_handler(&mut self, span: Span, mode: Mode) {
        self.attempt.is_expansive = true;
        if mode.handled.is_none() {
            self.report(span, ErrorKind::Malformed(Rule::HandlerPlace));
        }
    }

    /// `effect e, k` has `e : a eff` and `k : (a, result) continuation`, for an unknown `a`.
    fn effect_pattern(&mut self, effect: &Pattern, continuation: &Pattern, span: Span, mode: Mode) {
        self.enter_handler(span, mode);
        if !matches!(continuation.kind, PatternKind::Any | PatternKind::Variable(_)) {
            self.report(continuation.span, ErrorKind::Malformed(Rule::Continuation));
        }
        let name = self.tables.symbols.get_or_intern("effect");
        let answer = self.rigid(name, RigidKind::Existential, mode.existential_level.unwrap_or(self.engine.level));
        let result = mode.handled.unwrap_or_else(|| self.engine.fresh());
        let performed = self.apply(self.modules.built_in.effect, &[answer], span);
        let rest = self.apply(self.modules.built_in.continuation, &[answer, result], span);
        self.pattern(effect, performed, Reason::Context, mode.opaque());
        self.pattern(continuation, rest, Reason::Context, mode.opaque());
        self.outline(Test::Handler, 2);
    }

    fn annotated_pattern(
        &mut self,
        inner: &Pattern,
        written: &syntax::Type,
        span: Span,
        expected: Type,
        reason: Reason,
        mode: Mode,
    ) -> Option<Type> {
        let annotation = self.annotation(written);
        self.expect(span, expected, annotation, reason);
        let rebuilt = self.pattern(inner, annotation, Reason::Annotation(written.span), mode);
        if !mode.rebuilds || !self.has_free_variable(annotation) {
            return Some(annotation);
        }
        // Each `_` stands for a type of its own in the value put together again.
        let again = self.annotation(written);
        self.expect(span, again, rebuilt, Reason::Annotation(written.span));
        Some(again)
    }

    /// All sides bind the same variables, at the same types. What one side assumes holds only within it.
    fn or_pattern(&mut self, sides: &[Pattern], expected: Type, reason: Reason, mode: Mode) -> Option<Type> {
        let (first, known) = (self.attempt.patterns.variables.len(), self.engine.graph.local_equations.len());
        let rebuilt = self.pattern(&sides[0], expected, reason, mode);
        self.engine.graph.local_equations.truncate(known);
        let mut bound: SmallVec<[Variable; 4]> = self.attempt.patterns.variables[first..].into();
        bound.sort_unstable_by_key(|variable| variable.word.symbol);
        for side in &sides[1..] {
            let other = self.pattern(side, expected, Reason::Role(sides[0].span, Role::Bound), mode);
            self.engine.graph.local_equations.truncate(known);
            if mode.rebuilds {
                self.expect(side.span, rebuilt, other, Reason::Role(sides[0].span, Role::Bound));
            }
            self.check_bound_once(first + bound.len(), "binding of");
            let mut own: SmallVec<[Variable; 4]> =
                self.attempt.patterns.variables.drain(first + bound.len()..).collect();
            own.sort_unstable_by_key(|variable| variable.word.symbol);
            let lacks = |all: &[Variable], one: &Variable| {
                all.binary_search_by_key(&one.word.symbol, |it| it.word.symbol).is_err()
            };
            if let Some(odd) = own.iter().find(|it| lacks(&bound, it)).or(bound.iter().find(|it| lacks(&own, it))) {
                self.report(odd.word.span, ErrorKind::OneSidedVariable);
                continue;
            }
            for (one, other) in bound.iter().zip(&own) {
                if let (Bindable::Value(expected, _), Bindable::Value(found, _)) = (one.meaning, other.meaning) {
                    self.expect(other.word.span, expected, found, Reason::Role(one.word.span, Role::Bound));
                }
            }
        }
        self.outline(Test::Or, sides.len());
        Some(rebuilt)
    }

    /// No two of the variables from `first` on have one name.
    #[inline]
    pub(super) fn check_bound_once(&mut self, first: usize, noun: &'static str) {
        let variables = &self.attempt.patterns.variables[first..];
        if variables.len() > 1 {
            let names = variables.iter().filter(|it| !matches!(it.meaning, Bindable::Other(Space::Type, _)));
            self.check_distinct(names.map(|variable| variable.word).collect(), noun);
        }
    }

    /// Brings a variable of a pattern into scope, generalised over the current level.
    #[inline]
    pub(super) fn bind_pattern_variable(&mut self, position: usize, waits_for: u32) -> Option<Name> {
        let Variable { word, meaning } = self.attempt.patterns.variables[position];
        let (ty, kind) = match meaning {
            Bindable::Value(ty, kind) => (ty, kind),
            Bindable::Other(space, entity) => {
                self.scope.push(space, word.symbol, entity);
                return None;
            }
        };
        let (level, generic_above) = (self.engine.level, self.engine.generic_above(Binder::Definition));
        if generic_above.is_none() {
            if let Err(escape) = self.engine.graph.lower(ty, level) {
                self.clash(word.span, ty, ty, Reason::Context, escape);
            }
        } else if self.engine.graph.node(ty).level > level {
            self.engine.graph.trim(ty, level);
        }
        Some(self.bind_local(word, Reference { ty, generic_above, inside: None }, waits_for, kind))
    }

    /// Checks the parts of a pattern against their types, and gives their types put together again.
    pub(super) fn part_patterns(&mut self, parts: &[Pattern], mut types: Types, reason: Reason, mode: Mode) -> Types {
        for (part, ty) in parts.iter().zip(&mut types) {
            *ty = self.pattern(part, *ty, reason, mode);
        }
        types
    }
}
