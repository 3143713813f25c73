//! Names, labels and paths.

use blue_typesystems::ocaml::syntax::{Label, LongName, ModulePath, Word};
use blue_typesystems::text::Span;

use super::recent::without_escape;
use super::token::Token;
use super::{Parser, is_keyword};
use crate::text::Parsed;

/// What a run of capitalised names turns out to be.
pub(super) enum Capitals<'a> {
    /// `M.N`
    Whole(LongName<'a>),
    /// `M.N.`, with something else to follow.
    Qualifier(&'a ModulePath<'a>),
}

pub(super) fn unqualified<'a>(last: Word) -> LongName<'a> {
    LongName { module: None, last }
}

/// The token that closes the index that `opener` opens, and both as they are spelt in an operator's name.
pub(super) fn index_brackets(opener: Token) -> Option<(Token, [&'static str; 2])> {
    match opener {
        Token::OpenParen => Some((Token::CloseParen, ["(", ")"])),
        Token::OpenBracket => Some((Token::CloseBracket, ["[", "]"])),
        Token::OpenBrace => Some((Token::CloseBrace, ["{", "}"])),
        _ => None,
    }
}

impl<'a> Parser<'_, 'a> {
    /// Takes the current token as a word.
    #[inline(always)]
    pub(super) fn word(&mut self) -> Word {
        let span = self.cursor.advance();
        Word { symbol: self.recent.intern(self.cursor.source, span, self.symbols), span }
    }

    /// A word that the text at `span` stands for.
    pub(super) fn implied(&mut self, spelling: &str, span: Span) -> Word {
        Word { symbol: self.symbols.get_or_intern(spelling), span }
    }

    pub(super) fn name(&mut self, token: Token, expected: &'static str) -> Parsed<Word> {
        if self.at(token) { Ok(self.word()) } else { Err(self.misnamed(expected)) }
    }

    /// A name that may start with any letter.
    pub(super) fn any_name(&mut self, expected: &'static str) -> Parsed<Word> {
        if self.at(Token::Upper) { Ok(self.word()) } else { self.name(Token::Lower, expected) }
    }

    /// `M` or `_`
    pub(super) fn module_name(&mut self) -> Parsed<Word> {
        if self.at(Token::Underscore) { Ok(self.word()) } else { self.name(Token::Upper, "the name of a module") }
    }

    /// The word's span takes in the backquote.
    pub(super) fn tag(&mut self) -> Parsed<Word> {
        let backquote = self.expect(Token::Backquote, "a tag")?;
        let name = self.any_name("the name of a tag")?;
        Ok(Word { span: backquote.to(name.span), ..name })
    }

    /// The current token is `~l:` or `?l:`.
    pub(super) fn label(&mut self) -> Parsed<Label> {
        let text = self.cursor.text();
        let name = &text[1..text.len() - 1];
        if is_keyword(name) {
            return Err(self.malformed("a keyword cannot be a label"));
        }
        let symbol = self.symbols.get_or_intern(without_escape(name));
        let label = if self.at(Token::Label) { Label::Named(symbol) } else { Label::Optional(symbol) };
        self.cursor.advance();
        Ok(label)
    }

    /// The rest of `( + )` or `( .%() )`, if that is what follows the parenthesis at `opened`.
    #[inline]
    pub(super) fn operator_name(&mut self, opened: Span) -> Parsed<Option<Word>> {
        if self.at(Token::DotOperator) {
            return self.index_operator_name(opened).map(Some);
        }
        if !self.cursor.token.is_operator() || self.cursor.peek() != Token::CloseParen {
            return Ok(None);
        }
        let symbol = self.word().symbol;
        Ok(Some(Word { symbol, span: opened.to(self.cursor.advance()) }))
    }

    fn index_operator_name(&mut self, opened: Span) -> Parsed<Word> {
        let operator = self.cursor.advance();
        let (closer, brackets) = index_brackets(self.cursor.token).ok_or_else(|| self.unexpected("a bracket"))?;
        let bracket = self.cursor.advance();
        let takes_many = self.cursor.eat(Token::Semicolon);
        if takes_many {
            self.expect(Token::DotDot, "`..`")?;
        }
        self.close(closer, "the closing bracket", bracket)?;
        let sets = self.cursor.eat(Token::BackArrow);
        self.close(Token::CloseParen, "`)`", opened)?;
        Ok(Word { span: self.cursor.since(opened), ..self.index_operator(operator, brackets, takes_many, sets) })
    }

    /// The name of the indexing operator that starts at `operator`, such as `.%(;..)<-`.
    pub(super) fn index_operator(
        &mut self,
        operator: Span,
        [open, close]: [&str; 2],
        takes_many: bool,
        sets: bool,
    ) -> Word {
        let (many, set) = (if takes_many { ";.." } else { "" }, if sets { "<-" } else { "" });
        self.implied(&[self.cursor.slice(operator), open, many, close, set].concat(), operator)
    }

    pub(super) fn value_name(&mut self) -> Parsed<Word> {
        if !self.at(Token::OpenParen) {
            return self.name(Token::Lower, "a name");
        }
        let opened = self.cursor.advance();
        self.operator_name(opened)?.ok_or_else(|| self.unexpected("an operator"))
    }

    /// The rest of `(::)`, if that is what follows the parenthesis at `opened`.
    pub(super) fn cons_name(&mut self, opened: Span) -> Parsed<Option<Word>> {
        if !self.cursor.eat(Token::Cons) {
            return Ok(None);
        }
        self.close(Token::CloseParen, "`)`", opened)?;
        Ok(Some(self.implied("::", self.cursor.since(opened))))
    }

    /// The constructor `()` or `[]`, from the bracket at `opened` to the one just taken.
    pub(super) fn empty_brackets(&mut self, spelling: &str, opened: Span) -> &'a LongName<'a> {
        let span = self.cursor.since(opened);
        let is_spelt_so = span.range().len() == spelling.len();
        let word = if is_spelt_so {
            Word { symbol: self.recent.intern(self.cursor.source, span, self.symbols), span }
        } else {
            self.implied(spelling, span)
        };
        self.keep(unqualified(word))
    }

    /// `C`, `true`, `false`, `[]`, `()` or `(::)`
    pub(super) fn constructor_name(&mut self) -> Parsed<Word> {
        let (spelling, closer) = match self.cursor.token {
            Token::Upper | Token::True | Token::False => return Ok(self.word()),
            Token::OpenBracket => ("[]", Token::CloseBracket),
            Token::OpenParen => ("()", Token::CloseParen),
            _ => return Err(self.misnamed("a constructor")),
        };
        let opened = self.cursor.advance();
        if closer == Token::CloseParen
            && let Some(cons) = self.cons_name(opened)?
        {
            return Ok(cons);
        }
        self.close(closer, "the closing bracket", opened)?;
        Ok(self.implied(spelling, self.cursor.since(opened)))
    }

    /// `module.last`, as the path of a module.
    pub(super) fn member_path(&self, module: Option<&'a ModulePath<'a>>, last: Word) -> &'a ModulePath<'a> {
        self.keep(module.map_or(ModulePath::Name(last), |module| ModulePath::Member(module, last)))
    }

    /// The current token is a capitalised name.
    pub(super) fn capitals(&mut self) -> Capitals<'a> {
        let mut module = None;
        loop {
            let last = self.word();
            if !self.cursor.eat(Token::Dot) {
                return Capitals::Whole(LongName { module, last });
            }
            let path = self.member_path(module, last);
            if !self.at(Token::Upper) {
                return Capitals::Qualifier(path);
            }
            module = Some(path);
        }
    }

    /// `M.N`
    pub(super) fn module_path(&mut self) -> Parsed<&'a ModulePath<'a>> {
        if self.at(Token::Upper)
            && let Capitals::Whole(name) = self.capitals()
        {
            return Ok(self.member_path(name.module, name.last));
        }
        Err(self.misnamed("a module"))
    }

    /// `M.F(A).N`, which stops before a `.` that no module follows.
    pub(super) fn applied_path(&mut self) -> Parsed<&'a ModulePath<'a>> {
        let first = self.name(Token::Upper, "a module")?;
        let mut path = self.member_path(None, first);
        loop {
            if self.at(Token::OpenParen) {
                let opened = self.cursor.advance();
                let argument = self.nested(Self::applied_path)?;
                self.close(Token::CloseParen, "`)`", opened)?;
                path = self.keep(ModulePath::Apply(path, argument, self.cursor.since(first.span)));
            } else if self.at(Token::Dot) && self.cursor.peek() == Token::Upper {
                self.cursor.advance();
                let last = self.word();
                path = self.member_path(Some(path), last);
            } else {
                return Ok(path);
            }
        }
    }

    /// The `M.F(A).` before the name of a type, if there is one.
    pub(super) fn type_qualifier(&mut self, expected: &'static str) -> Parsed<Option<&'a ModulePath<'a>>> {
        if !self.at(Token::Upper) {
            return Ok(None);
        }
        if !matches!(self.cursor.peek(), Token::Dot | Token::OpenParen) {
            return Err(self.misnamed(expected));
        }
        let path = self.applied_path()?;
        self.expect(Token::Dot, "`.` and the name of a type")?;
        Ok(Some(path))
    }

    pub(super) fn type_name(&mut self, expected: &'static str) -> Parsed<LongName<'a>> {
        Ok(LongName { module: self.type_qualifier(expected)?, last: self.name(Token::Lower, expected)? })
    }

    pub(super) fn field_name(&mut self) -> Parsed<LongName<'a>> {
        let mut module = None;
        while self.at(Token::Upper) && self.cursor.peek() == Token::Dot {
            let last = self.word();
            module = Some(self.member_path(module, last));
            self.cursor.advance();
        }
        Ok(LongName { module, last: self.name(Token::Lower, "the name of a field")? })
    }
}
