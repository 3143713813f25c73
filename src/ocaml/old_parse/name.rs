//! Names and paths.

use blue_typesystems::text::Span;

use super::ast::{Path, Word};
use super::token::Token;
use super::{Few, Parser};
use crate::text::Parsed;

/// What a run of capitalised names turns out to be.
pub(super) enum Capitals<'a> {
    /// `M.N`
    Whole(Path<'a>),
    /// `M.N.`, with something else to follow.
    Qualifier(Path<'a>, &'a [Word]),
}

impl From<Word> for Path<'_> {
    fn from(last: Word) -> Self {
        Path { modules: &[], last }
    }
}

impl Path<'_> {
    pub(crate) fn span(&self) -> Span {
        self.modules.first().map_or(self.last.span, |first| first.span.to(self.last.span))
    }
}

impl<'a> Parser<'_, 'a> {
    /// Takes the current token as a word.
    pub(super) fn word(&mut self) -> Word {
        Word { symbol: self.symbols.get_or_intern(self.cursor.text()), span: self.cursor.advance() }
    }

    /// A word that the text at `span` stands for.
    pub(super) fn implied(&mut self, spelling: &'static str, span: Span) -> Word {
        Word { symbol: self.symbols.get_or_intern_static(spelling), span }
    }

    pub(super) fn name(&mut self, token: Token, expected: &'static str) -> Parsed<Word> {
        if self.cursor.token == token { Ok(self.word()) } else { Err(self.misnamed(expected)) }
    }

    /// The rest of `( + )`, if that is what follows the parenthesis at `opened`.
    pub(super) fn operator_name(&mut self, opened: Span) -> Option<Word> {
        (self.cursor.token.is_operator() && self.cursor.peek() == Token::CloseParen).then(|| {
            let symbol = self.word().symbol;
            Word { symbol, span: opened.to(self.cursor.advance()) }
        })
    }

    pub(super) fn value_name(&mut self) -> Parsed<Word> {
        if self.cursor.token != Token::OpenParen {
            return self.name(Token::Lower, "a name");
        }
        let opened = self.cursor.advance();
        self.operator_name(opened).ok_or_else(|| self.unexpected("an operator"))
    }

    /// Takes `true`, `false`, `[]`, `()` or `(::)`, if one comes next.
    pub(super) fn built_in_constructor(&mut self) -> Option<Word> {
        let (spelling, tokens) = match self.cursor.token {
            Token::True => ("true", 1),
            Token::False => ("false", 1),
            Token::OpenBracket if self.cursor.peek() == Token::CloseBracket => ("[]", 2),
            Token::OpenParen => match self.cursor.peek() {
                Token::CloseParen => ("()", 2),
                Token::Cons if self.cursor.ahead().nth(1) == Some(Token::CloseParen) => ("::", 3),
                _ => return None,
            },
            _ => return None,
        };
        let span = (0..tokens).fold(self.cursor.span, |span, _| span.to(self.cursor.advance()));
        Some(self.implied(spelling, span))
    }

    /// Whether the text at `span` is the constructor `word`, written `(::)`: a module can qualify it.
    pub(super) fn is_bare_cons(&self, word: Word, span: Span) -> bool {
        word.span == span && self.symbols.resolve(&word.symbol) == "::"
    }

    /// The current token is a capitalised name.
    pub(super) fn capitals(&mut self) -> Capitals<'a> {
        let mut words = Few::new();
        loop {
            let last = self.word();
            if !self.cursor.eat(Token::Dot) {
                return Capitals::Whole(Path { modules: self.keep_all(&words), last });
            }
            words.push(last);
            if self.cursor.token != Token::Upper {
                let all = self.keep_all(&words);
                return Capitals::Qualifier(Path { modules: &all[..all.len() - 1], last }, all);
            }
        }
    }

    /// The path of a module or a constructor.
    pub(super) fn upper_path(&mut self, expected: &'static str) -> Parsed<Path<'a>> {
        if self.cursor.token != Token::Upper {
            return Err(self.misnamed(expected));
        }
        match self.capitals() {
            Capitals::Whole(path) => Ok(path),
            Capitals::Qualifier(..) => Err(self.misnamed(expected)),
        }
    }

    /// The path of a field or a type.
    pub(super) fn lower_path(&mut self, expected: &'static str) -> Parsed<Path<'a>> {
        let mut modules = Few::new();
        while self.cursor.token == Token::Upper {
            match self.cursor.peek() {
                Token::Dot => modules.push(self.word()),
                Token::OpenParen => return Err(self.unsupported("functors")),
                Token::DotOperator => {}
                _ => break,
            }
            self.cursor.advance();
        }
        Ok(Path { modules: self.keep_all(&modules), last: self.name(Token::Lower, expected)? })
    }
}
