//! A position in a stream of tokens, for any of the languages.

use std::borrow::Cow;

use blue_typesystems::DEPTH_LIMIT;
use blue_typesystems::text::Span;
use logos::{Lexer, Logos};

use super::latex::Latex;
use super::lexer::{Token, spelling};
use super::{Hint, Parsed, SyntaxError, SyntaxErrorKind};

/// How many brackets may be open at once.
pub(crate) const NESTING_LIMIT: i32 = 100_000;

/// The tokens of the lexer, and between them those of LaTeX.
#[derive(Clone)]
struct Tokens<'s> {
    lexer: Lexer<'s, Token>,
    /// It is made when the lexer first fails.
    latex: Option<Latex>,
}

impl<'s> Tokens<'s> {
    #[inline]
    fn after(&mut self, before: Token) -> Option<(Token, Span)> {
        match self.lexer.next()? {
            Ok(token) => Some((token, Span::of(self.lexer.span()))),
            Err(()) => self.unusual(before),
        }
    }

    #[cold]
    fn unusual(&mut self, before: Token) -> Option<(Token, Span)> {
        let text = self.lexer.source();
        let latex = *self.latex.get_or_insert_with(|| Latex::survey(text));
        loop {
            let (token, place) = latex.read(text, self.lexer.span().start, before);
            self.move_to(text, place.end);
            if let Some(token) = token {
                return Some((token, Span::of(place)));
            }
            if let Ok(token) = self.lexer.next()? {
                return Some((token, Span::of(self.lexer.span())));
            }
        }
    }

    fn move_to(&mut self, text: &'s str, start: usize) {
        self.lexer = Token::lexer(text);
        self.lexer.bump(start);
    }
}

#[derive(Clone)]
pub(crate) struct Cursor<'s> {
    tokens: Tokens<'s>,
    pub token: Token,
    pub span: Span,
    /// The span of the token before.
    pub previous: Span,
    /// The brackets open before the current token.
    pub brackets: i32,
    depth: u32,
}

impl<'s> Cursor<'s> {
    pub fn new(text: &'s str) -> Cursor<'s> {
        Cursor::at(text, 0)
    }

    /// A cursor that passes over the text before the character at `start`.
    pub fn at(text: &'s str, start: usize) -> Cursor<'s> {
        let (tokens, span) = (Tokens { lexer: Token::lexer(text), latex: None }, Span::default());
        let mut cursor = Cursor { tokens, token: Token::End, span, previous: span, brackets: 0, depth: 0 };
        cursor.restart(text, start);
        cursor
    }

    /// Goes to `start` in `text`, which is the text so far or a longer one.
    pub fn restart(&mut self, text: &'s str, start: usize) {
        self.tokens.move_to(text, start);
        (self.token, self.span) = (Token::End, Span::of(start..start));
        self.advance();
    }

    /// Moves on by the first character of the current token.
    pub fn split(&mut self) -> Span {
        let end = self.span.start + self.text().chars().next().map_or(0, char::len_utf8) as u32;
        self.tokens.move_to(self.tokens.lexer.source(), end as usize);
        self.span.end = end;
        self.advance()
    }

    /// Moves on, and gives the span of the token that it leaves.
    #[inline]
    pub fn advance(&mut self) -> Span {
        self.brackets += self.token.nesting();
        self.previous = self.span;
        let end = Span { start: self.previous.end, end: self.previous.end };
        (self.token, self.span) = self.tokens.after(self.token).unwrap_or((Token::End, end));
        self.previous
    }

    /// The tokens after the current one.
    pub fn ahead(&self) -> impl Iterator<Item = Token> + use<'s> {
        let (mut tokens, mut last) = (self.tokens.clone(), self.token);
        std::iter::from_fn(move || {
            (last, _) = tokens.after(last)?;
            Some(last)
        })
    }

    pub fn peek(&self) -> Token {
        self.ahead().next().unwrap_or(Token::End)
    }

    pub fn slice(&self, span: Span) -> &'s str {
        &self.tokens.lexer.source()[span.range()]
    }

    pub fn text(&self) -> &'s str {
        self.slice(self.span)
    }

    /// The name that the current token spells.
    #[inline]
    pub fn spelling(&self) -> Cow<'s, str> {
        spelling(self.text())
    }

    /// Whether the current token stands at the very start of a line.
    pub fn starts_line(&self) -> bool {
        self.tokens.lexer.source()[..self.span.start as usize].ends_with(['\n', '\r'])
    }

    /// Whether a line ends between the token before and the current one.
    #[inline]
    pub fn follows_line_break(&self) -> bool {
        let between = &self.tokens.lexer.source().as_bytes()[self.previous.end as usize..self.span.start as usize];
        between.iter().any(|byte| matches!(byte, b'\n' | b'\r'))
    }

    /// Whether the next token follows the current one without a space.
    pub fn is_touched(&self) -> bool {
        self.tokens.lexer.remainder().starts_with(|next: char| !next.is_whitespace())
    }

    /// The span from `start` to the last token taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.previous)
    }

    #[inline]
    pub fn eat(&mut self, token: Token) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }

    #[cold]
    pub fn unexpected(&self, expected: &'static str, opened: Option<Span>, hint: Option<Hint>) -> Box<SyntaxError> {
        if self.token != Token::Invalid {
            return SyntaxErrorKind::Expected { expected, opened, hint }.at(self.span);
        }
        let kind =
            if self.text() == "\"" { SyntaxErrorKind::Unterminated("string") } else { SyntaxErrorKind::BadCharacter };
        kind.at(self.span)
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

    /// Takes a word that is a keyword in only some of the languages.
    pub fn eat_word(&mut self, word: &str) -> bool {
        let text = self.text();
        (text == word || text.starts_with('\\') && spelling(text) == word) && self.eat(Token::Name)
    }

    /// Takes a brace, which is a token of no language but the object calculi.
    pub fn eat_brace(&mut self, brace: &str) -> bool {
        self.token == Token::Invalid && self.text() == brace && self.eat(Token::Invalid)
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
