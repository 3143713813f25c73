//! The `.blue` language: its items here, and its processes, types, scopes and printer beside.

mod constructors;
mod denomination;
pub(crate) mod inequalities;
mod notation;
pub(crate) mod objects;
mod print;
mod process;
mod scope;
mod variables;
mod written;

use blue_typesystems::blue::term::{Binding, Group, Name, NameKind, Program, Span, Symbol, TermId};
use blue_typesystems::deep;
use blue_typesystems::notation::{Constructor, TypeId};
use rustc_hash::FxHashMap;

pub(crate) use self::denomination::MOST_MENTIONS;
pub(super) use self::print::type_head;
pub(crate) use self::print::{Alphabet, print, print_line};
use self::variables::TypeScope;
pub(super) use self::written::as_inferred;
use super::cursor::Cursor;
use super::lexer::Token;
use super::{Hint, Objection, Parsed, What};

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
}

/// Reads a file. The objections hold the warnings, and the errors of scope.
pub(crate) fn read(text: &str, rules: Rules) -> Parsed<(Program, Vec<Objection>)> {
    read_with(Parser::new(text, rules))
}

/// As [`read`], but more may follow a process and `;;`. It then defines a name with no spelling.
pub(crate) fn read_entries(text: &str, rules: Rules) -> Parsed<(Program, Vec<Objection>)> {
    read_with(Parser { takes_entries: true, ..Parser::new(text, rules) })
}

fn read_with(mut parser: Parser) -> Parsed<(Program, Vec<Objection>)> {
    parser.file()?;
    let Parser { mut program, vals, mut objections, rules, .. } = parser;
    objections.extend(scope::resolve(&mut program, &vals, rules.closed));
    Ok((program, objections))
}

/// Reads a text as [`Parser::two_types`] does.
pub(crate) fn read_two_types(text: &str, second: usize) -> Parsed<(Program, [TypeId; 2])> {
    let mut parser = Parser::new(text, Rules { recursive_types: true, subtyping: true, ..Rules::default() });
    let types = parser.two_types(text, second)?;
    parser.objections.pop().map_or(Ok((parser.program, types)), |objection| Err(objection.into()))
}

pub(super) struct Parser<'s> {
    pub cursor: Cursor<'s, Token>,
    rules: Rules,
    takes_entries: bool,
    pub program: Program,
    /// The name of each spelling where nothing binds it. Every occurrence starts as that name.
    unbound: Vec<Option<Name>>,
    /// Each `val`, with the number of definitions before it.
    vals: Vec<(usize, Name)>,
    pub constructors: FxHashMap<Symbol, Constructor>,
    /// In π, the constructors that are written `r(t)`. A list of types is then a tuple.
    pub channels: Vec<Constructor>,
    types: TypeScope,
    pub objections: Vec<Objection>,
    /// The last argument that starts a line outside all brackets.
    argument_on_margin: Option<Span>,
    /// The sum of the squares of the sizes of the denominations so far.
    mentions: usize,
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
            unbound: Vec::new(),
            vals: Vec::new(),
            constructors,
            channels: Vec::new(),
            types: TypeScope::default(),
            objections: Vec::new(),
            argument_on_margin: None,
            mentions: 0,
        }
    }

    fn file(&mut self) -> Parsed<()> {
        let (mut separated, mut has_unknowns) = (true, false);
        while self.cursor.token != Token::End {
            if self.cursor.eat(Token::Separator) {
                separated = true;
                continue;
            }
            if let Some(process) = self.program.process {
                if !(separated && self.takes_entries) {
                    break;
                }
                self.define_unnamed(process, has_unknowns);
            }
            self.argument_on_margin = None;
            match self.cursor.token {
                Token::Val => self.val_item()?,
                Token::Type => self.type_item()?,
                Token::Def => self.definition_or_process()?,
                _ if separated => self.program.process = Some(self.process()?),
                _ => {
                    let hint = self.hint().or(Some(Hint::Separator));
                    return Err(self.cursor.unexpected("`;;`, another item or the end", None, hint));
                }
            }
            has_unknowns = self.types.has_unknowns();
            self.types.end_item();
            separated = false;
        }
        let unseparated = self.argument_on_margin.filter(|_| self.program.process.is_none());
        self.objections.extend(unseparated.map(|span| *What::MissingSeparator.at(span)));
        if self.cursor.token != Token::End {
            return Err(self.unexpected("the end of the file after the process"));
        }
        self.types.pad_rows(&mut self.program);
        Ok(())
    }

    fn define_unnamed(&mut self, process: TermId, shares_unknowns: bool) {
        let (spelling, span) = (self.program.symbols.get_or_intern(""), self.span(process));
        let name = self.program.name(spelling, span, NameKind::Defined);
        let bindings = self.program.bind([Binding::plain(name, span, process)]);
        self.program.groups.push(Group { bindings, shares_unknowns });
        self.program.process = None;
    }

    /// Two types, each after its items. The second starts at `second`, and one byte parts them.
    pub fn two_types(&mut self, text: &'s str, second: usize) -> Parsed<[TypeId; 2]> {
        Ok([self.type_after_items(Cursor::new(&text[..second - 1]))?, self.type_after_items(Cursor::at(text, second))?])
    }

    fn type_after_items(&mut self, cursor: Cursor<'s, Token>) -> Parsed<TypeId> {
        self.cursor = cursor;
        while self.cursor.token == Token::Type {
            self.type_item()?;
            self.cursor.eat(Token::Separator);
        }
        let written = self.annotation()?;
        self.expect(Token::End, "the end of the type").map(|()| written)
    }

    fn val_item(&mut self) -> Parsed<()> {
        self.cursor.advance();
        let name = self.binder(NameKind::Free)?;
        self.expect(Token::Colon, "`:` and a type")?;
        self.program.names[name].annotation = Some(self.scheme(false)?);
        self.vals.push((self.program.groups.len(), name));
        Ok(())
    }

    /// A top-level `def` is an item, unless `in` follows it.
    fn definition_or_process(&mut self) -> Parsed<()> {
        let start = self.cursor.advance();
        let bindings = self.bindings(Parser::definition)?;
        if self.cursor.eat(Token::In) {
            self.program.process = Some(self.definition_body(start, bindings)?);
        } else {
            self.program.groups.push(Group { bindings, shares_unknowns: self.types.has_unknowns() });
        }
        Ok(())
    }

    /// The spelling of the current token, without its backquotes.
    fn take_word(&mut self) -> (Symbol, Span) {
        let symbol = self.program.symbols.get_or_intern(self.cursor.text().trim_matches('`'));
        (symbol, self.cursor.advance())
    }

    pub fn word(&mut self, expected: &'static str) -> Parsed<(Symbol, Span)> {
        match self.cursor.token {
            Token::Name => Ok(self.take_word()),
            Token::Rec if self.cursor.slice(self.cursor.previous) == "def" => {
                Err(self.cursor.unexpected(expected, None, Some(Hint::NoRec)))
            }
            token => Err(self.cursor.unexpected(expected, None, token.is_keyword().then_some(Hint::Keyword))),
        }
    }

    pub fn label(&mut self) -> Parsed<(Symbol, Span)> {
        if self.cursor.token.is_label() { Ok(self.take_word()) } else { Err(self.unexpected("a label")) }
    }

    fn binder(&mut self, kind: NameKind) -> Parsed<Name> {
        let (spelling, span) = self.word("a name")?;
        Ok(self.program.name(spelling, span, kind))
    }

    fn occurrence(&mut self, spelling: Symbol, span: Span) -> Name {
        let index = scope::index(spelling);
        if self.unbound.len() <= index {
            self.unbound.resize(index + 1, None);
        }
        *self.unbound[index].get_or_insert_with(|| self.program.name(spelling, span, NameKind::Free))
    }

    fn definition(&mut self) -> Parsed<Binding> {
        let name = self.binder(NameKind::Defined)?;
        let mut binding = self.binding(name, self.program.names[name].span)?;
        self.program.names[name].annotation = binding.annotation.take();
        Ok(binding)
    }

    fn nested<R>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<R>) -> Parsed<R> {
        self.cursor.enter()?;
        let parsed = deep(|| rule(self));
        self.cursor.leave();
        parsed
    }

    fn expect(&mut self, token: Token, expected: &'static str) -> Parsed<()> {
        if self.cursor.eat(token) { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    /// Takes the token that ends what `opened` began.
    fn close(&mut self, token: Token, expected: &'static str, opened: Span) -> Parsed<()> {
        if self.cursor.eat(token) { Ok(()) } else { Err(self.cursor.unexpected(expected, Some(opened), self.hint())) }
    }

    fn unexpected(&self, expected: &'static str) -> Box<Objection> {
        self.cursor.unexpected(expected, None, self.hint())
    }

    /// The mistake that usually leaves the current token over.
    fn hint(&self) -> Option<Hint> {
        let line = self.cursor.slice(Span { start: 0, end: self.cursor.span.start }).rsplit('\n').next().unwrap_or("");
        let has_word = |word: &str| line.split(|c: char| !c.is_alphanumeric()).any(|other| other == word);
        match self.cursor.token {
            Token::Lambda | Token::If | Token::Rec | Token::New | Token::Set => Some(Hint::BracketArgument),
            Token::Star if line.contains("(*") => Some(Hint::Comment),
            Token::Linear | Token::CloseAngle | Token::Equal if has_word("if") && !has_word("let") => {
                Some(Hint::Comparison)
            }
            Token::Comma if line.contains('(') => Some(Hint::NoTuples),
            Token::Integer
                if line
                    .strip_suffix('.')
                    .is_some_and(|whole| whole.ends_with(|digit: char| digit.is_ascii_digit())) =>
            {
                Some(Hint::NoFractions)
            }
            Token::Minus => Some(Hint::NegativeNumber),
            Token::Arrow => Some(Hint::LambdaDot),
            Token::Equal if has_word("let") => Some(Hint::NoLet),
            Token::Equal if self.cursor.brackets == 0 => Some(Hint::MissingDef),
            Token::Linear | Token::CloseAngle if self.cursor.peek() == Token::Integer => Some(Hint::Comparison),
            Token::Colon if line.trim_end().trim_end_matches(char::is_alphanumeric).ends_with(['\\', 'λ']) => {
                Some(Hint::TypedBinder)
            }
            _ if self.argument_on_margin.is_some() && self.program.process.is_none() => Some(Hint::Separator),
            _ => None,
        }
    }

    fn span(&self, term: TermId) -> Span {
        self.program.spans[term]
    }
}
