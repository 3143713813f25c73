//! A position in the tokens of a text.

use blue_typesystems::text::Span;

use super::token::Token;
use super::{lexer, scan};

#[derive(Clone)]
pub(super) struct Cursor<'s> {
    pub source: &'s str,
    pub token: Token,
    pub span: Span,
    /// The span of the token before.
    pub previous: Span,
}

impl<'s> Cursor<'s> {
    pub fn new(source: &'s str) -> Cursor<'s> {
        Cursor::at(source, 0)
    }

    /// A cursor that passes over the text before the character at `start`.
    pub fn at(source: &'s str, start: usize) -> Cursor<'s> {
        let span = Span::of(start..start);
        let mut cursor = Cursor { source, token: Token::End, span, previous: span };
        cursor.advance();
        cursor
    }

    /// Moves on, and gives the span of the token that it leaves.
    #[inline(always)]
    pub fn advance(&mut self) -> Span {
        self.previous = self.span;
        self.read_token();
        self.previous
    }

    /// Most tokens are of a few kinds, and follow at most one space.
    #[inline(never)]
    fn read_token(&mut self) {
        let end = self.span.end as usize;
        let start = end + usize::from(self.source.as_bytes().get(end) == Some(&b' '));
        if !self.read_common_token(start) {
            self.read_token_after_blanks(start);
        }
    }

    #[inline(never)]
    fn read_token_after_blanks(&mut self, first: usize) {
        let mut start = first;
        while let Some(b' ' | b'\n') = self.source.as_bytes().get(start) {
            start += 1;
        }
        if start == first || !self.read_common_token(start) {
            self.read_any_token(start);
        }
    }

    #[inline(always)]
    fn read_common_token(&mut self, start: usize) -> bool {
        let window = self.source.as_bytes().get(start..).and_then(<[u8]>::first_chunk);
        let Some((token, length)) = window.and_then(lexer::common_token) else { return false };
        (self.token, self.span) = (token, Span::of(start..start + length));
        true
    }

    #[inline(never)]
    fn read_any_token(&mut self, mut start: usize) {
        (self.token, self.span) = loop {
            match lexer::any_token(self.source, start) {
                (None, end) => start = end,
                // The end of the text touches the last token.
                (Some(Token::End), _) => break (Token::End, Span { start: self.span.end, ..self.span }),
                (Some(token), end) => break (token, Span::of(start..end)),
            }
        };
    }

    /// Whether a `[@@…]` stands just before the current token. It ends an item.
    pub fn follows_item_attribute(&self) -> bool {
        scan::starts_item_attribute(self.source, self.previous.end as usize)
    }

    /// The tokens after the current one.
    pub fn ahead(&self) -> impl Iterator<Item = Token> + use<'s> {
        let mut cursor = self.clone();
        std::iter::from_fn(move || {
            cursor.advance();
            (cursor.token != Token::End).then_some(cursor.token)
        })
    }

    pub fn peek(&self) -> Token {
        self.ahead().next().unwrap_or(Token::End)
    }

    pub fn slice(&self, span: Span) -> &'s str {
        &self.source[span.range()]
    }

    pub fn text(&self) -> &'s str {
        self.slice(self.span)
    }

    /// Whether the current token stands at the very start of a line.
    pub fn starts_line(&self) -> bool {
        self.source[..self.span.start as usize].ends_with(['\n', '\r'])
    }

    /// The span from `start` to the last token taken.
    pub fn since(&self, start: Span) -> Span {
        Span { start: start.start, end: self.previous.end }
    }

    #[inline]
    pub fn eat(&mut self, token: Token) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }
}
