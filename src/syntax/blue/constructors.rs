//! Resolves the names of types, and checks their arities.

use blue_typesystems::blue::term::{Span, Symbol};
use blue_typesystems::notation::{Constructor, TypeId, Written};
use smallvec::SmallVec;

use super::Parser;
use crate::syntax::lexer::Token;
use crate::syntax::pi::Slip;
use crate::syntax::{Hint, Parsed, What, nearest};

/// Abstract types that need no `type` item, with their arities.
const PREDECLARED: [(&str, usize); 3] = [("nil", 0), ("list", 1), ("map", 2)];

impl Parser<'_> {
    /// Whether a constructor follows its arguments.
    pub(super) fn at_constructor(&self) -> bool {
        let is_known = || {
            self.program
                .symbols
                .get(self.cursor.text().trim_matches('`'))
                .is_some_and(|it| self.constructors.contains_key(&it))
        };
        self.cursor.token.is_type_name() && !self.at_binder(&["as"]) && (!self.rules.only_known_types || is_known())
    }

    /// A name, which may be qualified as in `Seq.node`.
    pub(super) fn type_name(&mut self) -> Parsed<(Symbol, Span)> {
        let (mut spelling, mut span) =
            if self.cursor.token.is_type_name() { self.take_word() } else { self.word("the name of a type")? };
        let mut last = span;
        while self.cursor.slice(last).starts_with(char::is_uppercase)
            && !self.constructors.contains_key(&spelling)
            && (self.cursor.token, self.cursor.span.start) == (Token::Dot, last.end)
            && self.cursor.ahead().next().is_some_and(Token::is_label)
            && self.cursor.is_touched()
        {
            self.cursor.advance();
            last = self.cursor.advance();
            span = span.to(last);
            spelling = self.program.symbols.get_or_intern(self.cursor.slice(span));
        }
        Ok((spelling, span))
    }

    pub(super) fn construct(&mut self, arguments: SmallVec<[TypeId; 2]>, start: Span) -> Parsed<TypeId> {
        let hint = if self.channels.is_empty() {
            let is_letter =
                matches!(self.cursor.text().as_bytes(), [b'a'..=b'z']) && self.cursor.peek() != Token::OpenParen;
            let variable =
                (is_letter && arguments.is_empty() && !self.rules.only_known_types).then_some(Hint::TypeVariable);
            (self.cursor.starts_line() && !arguments.is_empty()).then_some(Hint::Separator).or(variable)
        } else {
            Some(Hint::Pi(Slip::Types))
        };
        let (spelling, span) = self.type_name()?;
        self.construct_named(spelling, span, hint, arguments, start)
    }

    pub(super) fn construct_named(
        &mut self,
        spelling: Symbol,
        span: Span,
        hint: Option<Hint>,
        arguments: SmallVec<[TypeId; 2]>,
        start: Span,
    ) -> Parsed<TypeId> {
        if let Some(&constructor) = self.constructors.get(&spelling) {
            return self.apply(constructor, arguments, span, start);
        }
        let text = self.program.text(spelling);
        match PREDECLARED.into_iter().find(|&(name, _)| name == text) {
            Some((name, arity)) => {
                let constructor = self.program.notation.built_in(&mut self.program.symbols, name, arity);
                self.constructors.insert(spelling, constructor);
                self.apply(constructor, arguments, span, start)
            }
            None if self.reads_inequalities() => {
                let constructor = self.introduce(spelling, span, arguments.len());
                self.apply(constructor, arguments, span, start)
            }
            None => {
                let known = self.constructors.keys().map(|&known| self.program.text(known));
                let suggestion = nearest(text, known.chain(PREDECLARED.map(|(name, _)| name)));
                Err(What::Unbound { noun: "type", suggestion, hint }.at(span))
            }
        }
    }

    pub(super) fn apply(
        &mut self,
        constructor: Constructor,
        arguments: SmallVec<[TypeId; 2]>,
        name: Span,
        start: Span,
    ) -> Parsed<TypeId> {
        if constructor == Constructor::TOP && !self.rules.subtyping && !self.rules.any_system {
            return Err(What::NeedsSubtyping.at(name));
        }
        let expected = self.program.notation.constructors[constructor].parameters.len();
        if expected != arguments.len() {
            return Err(What::TypeArity { expected, found: arguments.len() }.at(name));
        }
        Ok(self.written(Written::Apply(constructor, arguments), start))
    }
}
