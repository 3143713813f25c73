//! What matches a value against patterns: parameters, `function` and `match`.

use std::mem::take;

use blue_typesystems::blue::term::{Binding, Name, NameKind, Term, TermId};
use blue_typesystems::notation::{Constructor, Meaning, Scheme};
use blue_typesystems::text::Span;
use smallvec::SmallVec;

use super::Lowering;
use super::expressions::{Frame, Frames};
use super::library::Primitive;
use super::scope::{Entity, Space};
use super::unpacking::Unpacked;
use crate::ocaml::old_parse::ast::{Case, Expression, ExpressionKind, Parameter, Path, Pattern, PatternKind};
use crate::text::SyntaxErrorKind;

impl<'a> Lowering<'a> {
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
            PatternKind::Construct(path, None) if matches!(self.base_constructor(path), Some(Term::Unit)) => {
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

    pub(super) fn function(&mut self, cases: &[Case<'a>], span: Span) -> TermId {
        let argument = self.hidden_name("argument", span, NameKind::Variable);
        let body = self.cases(argument, cases.first().map_or(span, |case| case.pattern.span), cases, false, span);
        self.program.term(Term::Lambda(argument, body), span)
    }

    pub(super) fn matching(&mut self, scrutinee: &Expression<'a>, cases: &[Case<'a>], span: Span) -> TermId {
        if cases.iter().all(|case| matches!(case.pattern.kind, PatternKind::Exception(_))) {
            self.object(SyntaxErrorKind::Malformed("a `match` needs a case for a value"), span);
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
            let shapes = self.all_shapes(cases, span);
            value = self.call(Primitive::Like, scrutinee.span, &[value, shapes], scrutinee.span);
        }
        let name = self.hidden_name("matched", scrutinee.span, NameKind::Defined);
        self.monomorphic.extend(is_monomorphic.then_some(name));
        let expansive = expansive && self.value_restriction;
        let definition = self.program.bind([Binding { expansive, ..Binding::plain(name, scrutinee.span, value) }]);
        let body = self.cases(name, scrutinee.span, cases, true, span);
        self.program.term(Term::Define(definition, body), span)
    }

    /// A term with the type of all the patterns.
    fn all_shapes(&mut self, cases: &[Case<'a>], span: Span) -> TermId {
        let shapes: Vec<TermId> =
            self.again(|this| cases.iter().map(|case| this.whole_shape(&case.pattern, true).0).collect());
        self.any_of(&shapes, span)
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
        let open_choices = self.open_choices;
        for case in cases {
            let (shape, shaping) = self.whole_shape(&case.pattern, may_catch);
            let mut test = self.test(value, marked, shape);
            let within = |this: &mut Self, expression: &Expression<'a>| {
                let (mark, mut frames) = (this.scope.mark(), Frames::new());
                let unpacked = this.unpack(&case.pattern, &shaping, value);
                this.enter(unpacked, expression.span, &mut frames);
                let body = this.expression(expression);
                this.scope.leave(mark);
                this.wrap(&frames, body)
            };
            if let Some(guard) = case.guard {
                let arguments = [test, within(self, guard)];
                test = self.call(Primitive::Guarded, case.pattern.span, &arguments, guard.span);
            }
            branches.push((test, within(self, &case.body)));
        }
        let failure = self.primitive(Primitive::MatchFailure, span);
        let choose = |rest, (test, body)| self.program.term(Term::If(test, body, rest), span);
        let chain = branches.into_iter().rev().fold(failure, choose);
        if cases.len() < 2 || self.open_choices == open_choices || !self.is_monomorphic(value) {
            return chain;
        }
        // OCaml types all the patterns before any branch, which shows in what a type chooses.
        let shapes = self.all_shapes(cases, span);
        let test = self.test(value, marked, shapes);
        self.call(Primitive::Sequence, span, &[test, chain], span)
    }
}
