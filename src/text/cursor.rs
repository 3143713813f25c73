//! A position in a stream of tokens, for any of the languages.

use blue_typesystems::DEPTH_LIMIT;
use blue_typesystems::text::Span;
use logos::{Lexer, Logos};

use super::lexer::Token;
use super::{Hint, Parsed, SyntaxError, SyntaxErrorKind};

/// How many brackets may be open at once.
pub(crate) const NESTING_LIMIT: i32 = 100_000;

pub(crate) trait Lexeme: Copy + PartialEq + for<'s> Logos<'s, Source = str, Extras = (), Error = ()> {
    const END: Self;
    const INVALID: Self;

    /// 1 for a token that opens a bracket, -1 for one that closes it.
    fn nesting(self) -> i32;
}

#[derive(Clone)]
pub(crate) struct Cursor<'s, T: Lexeme> {
    lexer: Lexer<'s, T>,
    pub token: T,
    pub span: Span,
    /// The span of the token before.
    pub previous: Span,
    /// The brackets open before the current token.
    pub brackets: i32,
    depth: u32,
}

impl<'s, T: Lexeme> Cursor<'s, T> {
    pub fn new(text: &'s str) -> Cursor<'s, T> {
        Cursor::at(text, 0)
    }

    /// A cursor that passes over the text before the character at `start`.
    pub fn at(text: &'s str, start: usize) -> Cursor<'s, T> {
        let (mut lexer, span) = (T::lexer(text), Span::of(start..start));
        lexer.bump(start);
        let mut cursor = Cursor { lexer, token: T::END, span, previous: span, brackets: 0, depth: 0 };
        cursor.advance();
        cursor
    }

    /// Moves on, and gives the span of the token that it leaves.
    #[inline]
    pub fn advance(&mut self) -> Span {
        self.brackets += self.token.nesting();
        self.previous = self.span;
        (self.token, self.span) = match self.lexer.next() {
            Some(token) => (token.unwrap_or(T::INVALID), Span::of(self.lexer.span())),
            None => (T::END, Span { start: self.previous.end, end: self.previous.end }),
        };
        self.previous
    }

    /// The tokens after the current one.
    pub fn ahead(&self) -> impl Iterator<Item = T> + use<'s, T> {
        self.lexer.clone().map(|token| token.unwrap_or(T::INVALID))
    }

    pub fn peek(&self) -> T {
        self.ahead().next().unwrap_or(T::END)
    }

    pub fn slice(&self, span: Span) -> &'s str {
        &self.lexer.source()[span.range()]
    }

    pub fn text(&self) -> &'s str {
        self.slice(self.span)
    }

    /// Whether the current token stands at the very start of a line.
    pub fn starts_line(&self) -> bool {
        self.lexer.source()[..self.span.start as usize].ends_with(['\n', '\r'])
    }

    /// Whether the next token follows the current one without a space.
    pub fn is_touched(&self) -> bool {
        self.lexer.remainder().starts_with(|next: char| !next.is_whitespace())
    }

    /// The span from `start` to the last token taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.previous)
    }

    #[inline]
    pub fn eat(&mut self, token: T) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }

    #[cold]
    pub fn unexpected(&self, expected: &'static str, opened: Option<Span>, hint: Option<Hint>) -> Box<SyntaxError> {
        if self.token != T::INVALID {
            return SyntaxErrorKind::Expected { expected, opened, hint }.at(self.span);
        }
        let rest = &self.lexer.source()[self.span.start as usize..];
        let first = rest.chars().next().map_or(0, char::len_utf8) as u32;
        let kind =
            if rest.starts_with('"') { SyntaxErrorKind::Unterminated("string") } else { SyntaxErrorKind::BadCharacter };
        kind.at(Span { start: self.span.start, end: self.span.start + first })
    }

    /// Starts one more level of a recursive rule, which [`Cursor::leave`] ends.
    #[inline]
    pub fn enter(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.brackets > NESTING_LIMIT {
            Err(SyntaxErrorKind::TooManyBrackets.at(self.previous))
        } else if self.depth > DEPTH_LIMIT {
            Err(SyntaxErrorKind::TooDeep.at(self.span))
        } else {
            Ok(())
        }
    }

    #[inline]
    pub fn leave(&mut self) {
        self.depth -= 1;
    }
}

impl Cursor<'_, Token> {
    /// Takes a word that is a keyword in only some of the languages.
    pub fn eat_word(&mut self, word: &str) -> bool {
        self.text() == word && self.eat(Token::Name)
    }

    /// The value of the current token, which is an integer, with `sign` before it.
    pub fn integer(&self, sign: &str) -> Parsed<i64> {
        if sign.is_empty()
            && let Ok(value) = self.text().parse()
        {
            return Ok(value);
        }
        let mut digits = self.text().replace('_', "");
        digits.insert_str(0, sign);
        digits.parse().map_err(|_| SyntaxErrorKind::IntegerTooLarge.at(self.span))
    }
}
