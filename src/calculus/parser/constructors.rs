//! Resolves the names of types, and checks their arities.

use blue_typesystems::notation::{Constructor, ConstructorInfo, Meaning, TypeId, Written};
use blue_typesystems::text::{Span, Symbol};
use smallvec::{SmallVec, smallvec};

use super::Parser;
use crate::text::lexer::Token;
use crate::text::{Hint, Parsed, SyntaxErrorKind, nearest};

/// Abstract types that need no `type` item, with their arities.
const PREDECLARED: [(&str, usize); 3] = [("nil", 0), ("list", 1), ("map", 2)];

impl Parser<'_> {
    /// Whether a constructor follows its arguments.
    pub(crate) fn at_constructor(&self) -> bool {
        self.cursor.token.is_type_name()
            && !self.at_binder(&["as"])
            && (!self.rules.only_known_types || self.at_known_type())
    }

    pub(super) fn at_known_type(&self) -> bool {
        self.program.symbols.get(self.cursor.spelling()).is_some_and(|it| self.constructors.contains_key(&it))
    }

    /// A name, which may be qualified as in `Seq.node`.
    pub(crate) fn type_name(&mut self) -> Parsed<(Symbol, Span)> {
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

    pub(crate) fn construct(&mut self, arguments: SmallVec<[TypeId; 2]>, start: Span) -> Parsed<TypeId> {
        let hint = if self.channels.is_empty() {
            let is_letter =
                matches!(self.cursor.text().as_bytes(), [b'a'..=b'z']) && self.cursor.peek() != Token::OpenParen;
            let variable =
                (is_letter && arguments.is_empty() && !self.rules.only_known_types).then_some(Hint::TYPE_VARIABLE);
            (self.cursor.starts_line() && !arguments.is_empty()).then_some(Hint::SEPARATOR).or(variable)
        } else {
            Some(Hint::PI_TYPES)
        };
        let (spelling, span) = self.type_name()?;
        self.construct_named(spelling, span, hint, arguments, start)
    }

    pub(crate) fn construct_named(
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
                Err(SyntaxErrorKind::Unbound { noun: "type", suggestion, hint }.at(span))
            }
        }
    }

    pub(crate) fn apply(
        &mut self,
        constructor: Constructor,
        arguments: SmallVec<[TypeId; 2]>,
        name: Span,
        start: Span,
    ) -> Parsed<TypeId> {
        if constructor == Constructor::TOP && !self.rules.subtyping && !self.rules.any_system {
            return Err(SyntaxErrorKind::NeedsSubtyping.at(name));
        }
        let expected = self.program.notation.constructors[constructor].parameters.len();
        if expected != arguments.len() {
            return Err(SyntaxErrorKind::TypeArity { expected, found: arguments.len() }.at(name));
        }
        Ok(self.written(Written::Apply(constructor, arguments), start))
    }

    pub(crate) fn reads_inequalities(&self) -> bool {
        self.program.notation.fresh_stem.is_some()
    }

    /// The first use of a constructor fixes its arity.
    fn introduce(&mut self, spelling: Symbol, span: Span, arity: usize) -> Constructor {
        let notation = &mut self.program.notation;
        let parameters = smallvec![notation.variable(spelling, span, Meaning::Parameter); arity];
        let info = ConstructorInfo { spelling, parameters, expansion: None, span: Some(span) };
        *self.constructors.entry(spelling).or_insert(notation.constructors.push(info))
    }
}
