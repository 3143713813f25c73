//! OCaml's core language: from text to its syntax.

pub(crate) mod ast;
mod atom;
mod binding;
mod expression;
mod item;
mod layout;
mod literal;
mod name;
mod pattern;
mod recursion;
mod scan;
#[cfg(test)]
mod tests;
mod token;
mod types;

use blue_typesystems::deep;
use blue_typesystems::text::{Span, Symbols};
use bumpalo::Bump;
use smallvec::SmallVec;

use self::ast::{Expression, Item};
use self::expression::Pending;
pub(crate) use self::layout::runs_into_next_item;
pub(crate) use self::recursion::{bare, is_function, unguarded_recursion};
use self::token::Token;
use super::hints;
use crate::text::cursor::Cursor;
use crate::text::{Hint, Parsed, SyntaxError, SyntaxErrorKind};

/// Reads a `.ml` file.
pub(crate) fn structure<'a>(text: &str, symbols: &mut Symbols, arena: &'a Bump) -> Parsed<&'a [Item<'a>]> {
    Parser::new(text, symbols, arena).file(Parser::structure)
}

/// Reads a built-in signature: `val x : t`, `val x`, and definitions of types and exceptions.
pub(crate) fn signature<'a>(text: &str, symbols: &mut Symbols, arena: &'a Bump) -> Parsed<&'a [Item<'a>]> {
    Parser::new(text, symbols, arena).file(Parser::signature)
}

/// A list on its way to the arena.
type Few<T> = SmallVec<[T; 4]>;

struct Parser<'s, 'a> {
    cursor: Cursor<'s, Token>,
    symbols: &'s mut Symbols,
    arena: &'a Bump,
    /// The constructs that wait for their last operand, innermost last.
    pending: Vec<Pending<'a>>,
    /// The members so far of the pending tuples and sequences.
    members: Vec<Expression<'a>>,
    /// The last `e.l`, `e.(i)` or `e.[i]`: what a `<-` may follow.
    place: Span,
}

impl<'s, 'a> Parser<'s, 'a> {
    fn new(text: &'s str, symbols: &'s mut Symbols, arena: &'a Bump) -> Self {
        let (pending, members, place) = Default::default();
        Parser { cursor: Cursor::new(text), symbols, arena, pending, members, place }
    }

    fn file(mut self, items: fn(&mut Self) -> Parsed<&'a [Item<'a>]>) -> Parsed<&'a [Item<'a>]> {
        let items = items(&mut self)?;
        self.expect(Token::End, "a definition or the end of the file")?;
        Ok(items)
    }

    /// Runs a rule that may come back to itself.
    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.cursor.enter()?;
        let result = deep(|| rule(self));
        self.cursor.leave();
        result
    }

    fn keep<T: Copy>(&self, node: T) -> &'a T {
        self.arena.alloc(node)
    }

    fn keep_all<T: Copy>(&self, nodes: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(nodes)
    }

    /// `first`, and one more `member` after each `separator`.
    fn separated<T: Copy>(
        &mut self,
        first: T,
        separator: Token,
        mut member: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<&'a [T]> {
        if self.cursor.token != separator {
            return Ok(std::slice::from_ref(self.keep(first)));
        }
        let mut members = Few::from_slice(&[first]);
        while self.cursor.eat(separator) {
            members.push(member(self)?);
        }
        Ok(self.keep_all(&members))
    }

    /// One `member` or more.
    fn several<T: Copy>(&mut self, separator: Token, member: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<&'a [T]> {
        let first = member(self)?;
        self.separated(first, separator, member)
    }

    /// Members with a `;` between them and maybe after them, and the bracket that closes `opened`.
    fn enclosed<T: Copy>(
        &mut self,
        opened: Span,
        closer: Token,
        member: impl Fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<&'a [T]> {
        let mut members = Few::new();
        // Only a record cannot be empty.
        while self.cursor.token != closer || (members.is_empty() && closer == Token::CloseBrace) {
            members.push(member(self)?);
            if !self.cursor.eat(Token::Semicolon) {
                break;
            }
        }
        let expected = match closer {
            Token::CloseBracket => "`;` or `]`",
            Token::CloseArray => "`;` or `|]`",
            _ => "`;` or `}`",
        };
        self.close(closer, expected, opened)?;
        Ok(self.keep_all(&members))
    }

    fn expect(&mut self, token: Token, expected: &'static str) -> Parsed<Span> {
        if self.cursor.token == token { Ok(self.cursor.advance()) } else { Err(self.unexpected(expected)) }
    }

    /// Takes the token that goes with the one at `opened`.
    fn close(&mut self, token: Token, expected: &'static str, opened: Span) -> Parsed<()> {
        if self.cursor.eat(token) { Ok(()) } else { Err(self.syntax_error(expected, Some(opened), None)) }
    }

    /// Refuses the constructs that `token` would start here.
    fn refuse(&self, token: Token, constructs: &'static str) -> Parsed<()> {
        if self.cursor.token == token { Err(self.unsupported(constructs)) } else { Ok(()) }
    }

    #[cold]
    fn unsupported(&self, constructs: &'static str) -> Box<SyntaxError> {
        SyntaxErrorKind::Unsupported(constructs).at(self.cursor.span)
    }

    #[cold]
    fn unexpected(&self, expected: &'static str) -> Box<SyntaxError> {
        self.syntax_error(expected, None, None)
    }

    /// The error at the current token. Some tokens are wrong for the same reason wherever they stand.
    #[cold]
    fn syntax_error(&self, expected: &'static str, opened: Option<Span>, hint: Option<Hint>) -> Box<SyntaxError> {
        let cursor = &self.cursor;
        let before = cursor.slice(cursor.previous);
        let kind = match cursor.token {
            Token::EndlessString => SyntaxErrorKind::Unterminated("string"),
            Token::EndlessComment => SyntaxErrorKind::Unterminated("comment"),
            Token::EndlessAttribute => SyntaxErrorKind::Unterminated("attribute"),
            Token::Label if self.starts_label() => SyntaxErrorKind::Unsupported("labelled and optional arguments"),
            Token::Backquote | Token::OpenVariant => SyntaxErrorKind::Unsupported("polymorphic variants"),
            Token::Coerce => SyntaxErrorKind::Unsupported("coercions"),
            Token::DotOperator => SyntaxErrorKind::Unsupported("user-defined indexing operators"),
            Token::OpenObject => SyntaxErrorKind::Unsupported("objects"),
            Token::Extension => SyntaxErrorKind::Unsupported("extension nodes"),
            Token::Product if cursor.text() == "%" && (before == ";" || is_keyword(before)) => {
                SyntaxErrorKind::Unsupported("extension nodes")
            }
            token => {
                let usual = match token {
                    Token::Else => Some(hints::LONG_BRANCH),
                    Token::BackArrow => Some(hints::ASSIGNMENT),
                    _ if token.starts_statement() && token != Token::Let && opened.is_some() => {
                        Some(Hint::BRACKET_ARGUMENT)
                    }
                    _ => None,
                };
                return cursor.unexpected(expected, opened, hint.or(usual));
            }
        };
        kind.at(cursor.span)
    }

    /// Whether the `~` or `?` here has a label after it, and is not the `?` of `c ? a : b`.
    fn starts_label(&self) -> bool {
        let mut ahead = self.cursor.ahead();
        let is_loose = self.cursor.text() == "?" && !self.cursor.is_touched();
        matches!(ahead.next(), Some(Token::Lower | Token::OpenParen))
            && !(is_loose
                && ahead.find(|&token| matches!(token, Token::Colon | Token::Equal | Token::Let)) == Some(Token::Colon))
    }

    /// The error to a token that stands where a name could.
    #[cold]
    fn misnamed(&self, expected: &'static str) -> Box<SyntaxError> {
        let hint = match self.cursor.token {
            Token::Lower => Some(hints::CAPITAL),
            Token::Upper => Some(hints::LOWERCASE),
            _ => is_keyword(self.cursor.text()).then_some(Hint::KEYWORD),
        };
        self.syntax_error(expected, None, hint)
    }
}

fn is_keyword(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_lowercase()) && Cursor::<Token>::new(text).token != Token::Lower
}
