//! The `.pro` language: its items and scopes here, and its terms, types and their printer beside.

mod term;
mod written;

use blue_typesystems::blue::term::Name;
use blue_typesystems::deep;
use blue_typesystems::prototypes::{Annotation, Binder, Expr, Prototypes};
use blue_typesystems::text::{Span, Symbol};
use rustc_hash::FxHashMap;

use self::written::TypeScope;
use super::hints;
use crate::calculus::scoped::Scope;
use crate::text::cursor::Cursor;
use crate::text::lexer::Token;
use crate::text::{Hint, Parsed, SyntaxError, SyntaxErrorKind};

/// The words that no binder may take, besides Blue's keywords.
const RESERVED: [&str; 7] = ["let", "when", "nil", "true", "false", "not", "lt"];

/// Reads a file: items, `;;` and one term. Without a term the program is a `nil` with an empty span.
pub(crate) fn read(text: &str) -> Parsed<Prototypes> {
    let (program, scope, defining, types) = <_>::default();
    let mut reader = Reader { cursor: Cursor::new(text), program, scope, defining, types };
    reader.items()?;
    if reader.cursor.token == Token::End {
        reader.program.terms.push(Expr::Nil);
        reader.program.spans.push(Span::default());
    } else {
        reader.term()?;
    }
    while reader.cursor.eat(Token::Separator) {}
    reader.expect(Token::End, "the end of the file after the term", None).map(|()| reader.program)
}

struct Reader<'s> {
    cursor: Cursor<'s>,
    program: Prototypes,
    scope: Scope,
    /// The names of the `let`s whose right side is being read.
    defining: Vec<Symbol>,
    types: TypeScope,
}

impl Reader<'_> {
    fn items(&mut self) -> Parsed<()> {
        loop {
            match self.cursor.token {
                Token::Separator => _ = self.cursor.advance(),
                Token::Type => self.type_item()?,
                Token::Val => self.val_item()?,
                _ => return Ok(()),
            }
        }
    }

    fn val_item(&mut self) -> Parsed<()> {
        self.cursor.advance();
        let name = self.binder()?;
        let Binder { spelling, span, annotation, .. } = self.program.binders[name];
        if annotation.is_none() {
            return Err(self.cursor.unexpected("`:` and a type", None, None));
        }
        if let Some(other) = self.scope.look_up(spelling) {
            return Err(SyntaxErrorKind::Duplicate {
                noun: "`val` for",
                first: Some(self.program.binders[other].span),
            }
            .at(span));
        }
        self.bind(name);
        self.program.free.push(name);
        Ok(())
    }

    /// `x` or `x : type`
    fn binder(&mut self) -> Parsed<Name> {
        let is_reserved = RESERVED.contains(&self.cursor.text().trim_matches('`'));
        if self.cursor.token != Token::Name || is_reserved {
            let hint = match self.cursor.token {
                Token::Rec => Some(hints::RECURSION_BY_SELF),
                token => (is_reserved || token.is_keyword()).then_some(Hint::KEYWORD),
            };
            return Err(self.cursor.unexpected("a name", None, hint));
        }
        let (spelling, span) = self.take_word();
        let annotation = self.cursor.eat(Token::Colon).then(|| self.annotation()).transpose()?;
        Ok(self.name(spelling, span, annotation))
    }

    fn name(&mut self, spelling: Symbol, span: Span, annotation: Option<Annotation>) -> Name {
        self.program.binders.push(Binder { spelling, span, level: self.scope.spellings().len(), annotation })
    }

    fn bind(&mut self, name: Name) {
        self.scope.push(name, self.program.binders[name].spelling);
    }

    /// The spelling of the current token, without its backquotes.
    fn take_word(&mut self) -> (Symbol, Span) {
        (self.program.symbols.get_or_intern(self.cursor.spelling()), self.cursor.advance())
    }

    fn label(&mut self) -> Parsed<(Symbol, Span)> {
        if !self.cursor.token.is_label() {
            return Err(self.cursor.unexpected("the name of a method", None, None));
        }
        Ok(self.take_word())
    }

    /// A label that is not among those `seen`.
    fn new_label(&mut self, seen: &mut FxHashMap<Symbol, Span>) -> Parsed<(Symbol, Span)> {
        let (label, span) = self.label()?;
        match seen.insert(label, span) {
            None => Ok((label, span)),
            first => Err(SyntaxErrorKind::Duplicate { noun: "method", first }.at(span)),
        }
    }

    fn nested<R>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<R>) -> Parsed<R> {
        self.cursor.enter()?;
        let parsed = deep(|| rule(self));
        self.cursor.leave();
        parsed
    }

    fn expect(&mut self, token: Token, expected: &'static str, opened: Option<Span>) -> Parsed<()> {
        if self.cursor.eat(token) { Ok(()) } else { Err(self.unexpected(expected, opened)) }
    }

    /// With the mistake that usually leaves the current token over.
    fn unexpected(&self, expected: &'static str, opened: Option<Span>) -> Box<SyntaxError> {
        let hint = match (self.cursor.token, self.cursor.peek()) {
            (Token::Lambda | Token::If, _) => Some(Hint::BRACKET_ARGUMENT),
            (Token::Minus, Token::Integer) => Some(Hint::NEGATIVE_NUMBER),
            (Token::Arrow, _) => Some(Hint::LAMBDA_DOT),
            (Token::Dot, Token::Integer) => Some(Hint::NO_FRACTIONS),
            (Token::Dot, _) => Some(hints::SEND),
            (Token::Star, _) if self.cursor.slice(self.cursor.previous) == "(" => Some(Hint::COMMENT),
            (Token::OpenBracket | Token::LeftArrow, _) | (Token::OpenAngle, Token::Minus) => Some(hints::OBJECT_FORMS),
            (Token::CloseAngle, Token::Integer | Token::Equal) => Some(Hint::COMPARISON),
            _ => None,
        };
        self.cursor.unexpected(expected, opened, hint)
    }
}
