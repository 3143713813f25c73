//! The parser of types and `type` items, which Blue, π and the object calculi write alike.

mod constructors;
mod types;
pub(crate) mod variables;
mod words;

use blue_typesystems::blue::term::{Name, Program};
use blue_typesystems::deep;
use blue_typesystems::notation::{Constructor, TypeId};
use blue_typesystems::text::{Span, Symbol};
use rustc_hash::FxHashMap;

use self::variables::TypeScope;
use self::words::RecentWords;
use crate::text::cursor::Cursor;
use crate::text::lexer::Token;
use crate::text::{Hint, Parsed, SyntaxError};

/// What a reading allows.
#[derive(Clone, Copy, Default)]
pub(crate) struct Rules {
    pub recursive_types: bool,
    /// There is `Top`, and there are no rows.
    pub subtyping: bool,
    /// Every type is read, whatever system it belongs to.
    pub any_system: bool,
    /// Every free name needs a `val`.
    pub closed: bool,
    /// An unknown word after a type is no constructor, but the start of a term.
    pub only_known_types: bool,
    /// The type of an object may stand in braces.
    pub braces: bool,
}

/// Reads items and types. `blue::parse` adds the rules for processes.
pub(crate) struct Parser<'s> {
    pub cursor: Cursor<'s>,
    pub rules: Rules,
    pub takes_entries: bool,
    pub program: Program,
    pub words: RecentWords,
    /// The name of each spelling where nothing binds it. Every occurrence starts as that name.
    pub unbound: Vec<Option<Name>>,
    /// Each `val`, with the number of definitions before it.
    pub vals: Vec<(usize, Name)>,
    pub constructors: FxHashMap<Symbol, Constructor>,
    /// In π, the constructors that are written `r(t)`. A list of types is then a tuple.
    pub channels: Vec<Constructor>,
    pub types: TypeScope,
    pub errors: Vec<SyntaxError>,
    /// The last argument that starts a line outside all brackets.
    pub argument_on_margin: Option<Span>,
    /// The sum of the squares of the sizes of the denominations so far.
    pub mentions: usize,
}

impl<'s> Parser<'s> {
    pub fn new(text: &'s str, rules: Rules) -> Parser<'s> {
        let program = Program::default();
        let constructors =
            program.notation.constructors.iter_enumerated().map(|(id, info)| (info.spelling, id)).collect();
        Parser {
            cursor: Cursor::new(text),
            rules,
            takes_entries: false,
            program,
            words: RecentWords::default(),
            unbound: Vec::new(),
            vals: Vec::new(),
            constructors,
            channels: Vec::new(),
            types: TypeScope::default(),
            errors: Vec::new(),
            argument_on_margin: None,
            mentions: 0,
        }
    }

    /// Two types, each after its items. The second starts at `second`, and one byte parts them.
    pub fn two_types(&mut self, text: &'s str, second: usize) -> Parsed<[TypeId; 2]> {
        Ok([self.type_after_items(Cursor::new(&text[..second - 1]))?, self.type_after_items(Cursor::at(text, second))?])
    }

    fn type_after_items(&mut self, cursor: Cursor<'s>) -> Parsed<TypeId> {
        self.cursor = cursor;
        while self.cursor.token == Token::Type {
            self.type_item()?;
            self.cursor.eat(Token::Separator);
        }
        let written = self.annotation()?;
        self.expect(Token::End, "the end of the type").map(|()| written)
    }

    /// The spelling of the current token, without its backquotes.
    pub fn take_word(&mut self) -> (Symbol, Span) {
        let symbol = self.words.intern(&self.cursor.spelling(), &mut self.program.symbols);
        (symbol, self.cursor.advance())
    }

    pub fn word(&mut self, expected: &'static str) -> Parsed<(Symbol, Span)> {
        match self.cursor.token {
            Token::Name => Ok(self.take_word()),
            Token::Rec if self.cursor.slice(self.cursor.previous) == "def" => {
                Err(self.cursor.unexpected(expected, None, Some(Hint::NO_REC)))
            }
            token => Err(self.cursor.unexpected(expected, None, token.is_keyword().then_some(Hint::KEYWORD))),
        }
    }

    pub fn label(&mut self) -> Parsed<(Symbol, Span)> {
        if self.cursor.token.is_label() { Ok(self.take_word()) } else { Err(self.unexpected("a label")) }
    }

    pub fn nested<R>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<R>) -> Parsed<R> {
        self.cursor.enter()?;
        let parsed = deep(|| rule(self));
        self.cursor.leave();
        parsed
    }

    pub fn expect(&mut self, token: Token, expected: &'static str) -> Parsed<()> {
        if self.cursor.eat(token) { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    /// Takes the token that ends what `opened` began.
    pub fn close(&mut self, token: Token, expected: &'static str, opened: Span) -> Parsed<()> {
        if self.cursor.eat(token) { Ok(()) } else { Err(self.cursor.unexpected(expected, Some(opened), self.hint())) }
    }

    /// Takes the `]` that ends a list, or if it was opened by a brace, the `}`.
    pub fn close_brackets(&mut self, is_brace: bool, opened: Span, hint: Option<Hint>) -> Parsed<()> {
        let is_closed = if is_brace { self.cursor.eat_brace("}") } else { self.cursor.eat(Token::CloseBracket) };
        if is_closed {
            return Ok(());
        }
        Err(self.cursor.unexpected(if is_brace { "`,` or `}`" } else { "`,` or `]`" }, Some(opened), hint))
    }

    pub fn unexpected(&self, expected: &'static str) -> Box<SyntaxError> {
        self.cursor.unexpected(expected, None, self.hint())
    }

    /// The mistake that usually leaves the current token over.
    pub fn hint(&self) -> Option<Hint> {
        let line = self.cursor.slice(Span { start: 0, end: self.cursor.span.start }).rsplit('\n').next().unwrap_or("");
        let has_word = |word: &str| line.split(|c: char| !c.is_alphanumeric()).any(|other| other == word);
        match self.cursor.token {
            Token::Lambda | Token::If | Token::Rec | Token::New | Token::Set => Some(Hint::BRACKET_ARGUMENT),
            Token::Star if line.contains("(*") => Some(Hint::COMMENT),
            Token::AtMost => Some(Hint::COMPARISON),
            Token::Linear | Token::CloseAngle | Token::Equal if has_word("if") && !has_word("let") => {
                Some(Hint::COMPARISON)
            }
            Token::Comma if line.contains('(') => Some(Hint::NO_TUPLES),
            Token::Integer
                if line
                    .strip_suffix('.')
                    .is_some_and(|whole| whole.ends_with(|digit: char| digit.is_ascii_digit())) =>
            {
                Some(Hint::NO_FRACTIONS)
            }
            Token::Minus => Some(Hint::NEGATIVE_NUMBER),
            Token::Arrow => Some(Hint::LAMBDA_DOT),
            Token::Equal if has_word("let") => Some(Hint::NO_LET),
            Token::Equal if self.cursor.brackets == 0 => Some(Hint::MISSING_DEF),
            Token::Linear | Token::CloseAngle if self.cursor.peek() == Token::Integer => Some(Hint::COMPARISON),
            Token::Colon if line.trim_end().trim_end_matches(char::is_alphanumeric).ends_with(['\\', 'λ']) => {
                Some(Hint::TYPED_BINDER)
            }
            _ if self.argument_on_margin.is_some() && self.program.process.is_none() => Some(Hint::SEPARATOR),
            _ => None,
        }
    }
}
