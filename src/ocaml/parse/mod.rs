//! OCaml: from text to its syntax tree. Objects, classes and extension nodes are refused, and attributes are skipped.

mod atom;
mod attribute;
mod binding;
mod cursor;
mod declaration;
mod expression;
mod item;
mod keywords;
mod layout;
mod lexer;
mod literal;
mod mentions;
mod module;
mod name;
mod pattern;
mod recent;
mod report;
mod respell;
mod scan;
#[cfg(test)]
mod tests;
mod token;
mod types;
mod unread;

use blue_typesystems::ocaml::syntax::{Expression, Item};
use blue_typesystems::text::{Span, Symbols};
use blue_typesystems::{DEPTH_LIMIT, LEVELS_BETWEEN_STACK_CHECKS, deep};
use bumpalo::Bump;
use smallvec::SmallVec;

use self::cursor::Cursor;
use self::expression::Pending;
pub(crate) use self::layout::runs_into_next_item;
pub(crate) use self::mentions::mentions;
use self::recent::RecentWords;
pub(crate) use self::respell::Text;
use self::token::Token;
pub(crate) use self::unread::library_signature;
use super::hints;
use crate::text::{Hint, NESTING_LIMIT, Parsed, SyntaxError, SyntaxErrorKind};

/// Reads a `.ml` file.
pub(crate) fn structure<'a>(text: &'a str, symbols: &mut Symbols, arena: &'a Bump) -> Parsed<&'a [Item<'a>]> {
    Parser::new(Cursor::new(text), symbols, &mut RecentWords::new(), arena).file(Parser::structure)
}

/// Reads the items of a text from the byte `start` on.
pub(crate) fn structure_from<'a>(
    text: &'a str,
    start: usize,
    symbols: &mut Symbols,
    arena: &'a Bump,
) -> Parsed<&'a [Item<'a>]> {
    Parser::new(Cursor::at(text, start), symbols, &mut RecentWords::new(), arena).file(Parser::structure)
}

/// Reads a `.mli` file.
pub(crate) fn signature<'a>(text: &'a str, symbols: &mut Symbols, arena: &'a Bump) -> Parsed<&'a [Item<'a>]> {
    Parser::new(Cursor::new(text), symbols, &mut RecentWords::new(), arena).file(Parser::signature)
}

/// Reads a `.ml` file an item at a time. Between items it holds neither the symbols nor the arena.
#[derive(Clone)]
pub(crate) struct Reader<'s> {
    text: &'s str,
    /// The last token of the item before, if there is one.
    previous: Option<Span>,
    /// Where the next token starts.
    offset: usize,
    recent: Box<RecentWords>,
    /// Whether the report's notation is read.
    pub reads_report: bool,
}

impl<'s> Reader<'s> {
    pub fn new(text: &'s str) -> Reader<'s> {
        Reader { text, previous: None, offset: 0, recent: Box::new(RecentWords::new()), reads_report: false }
    }

    /// The next item, or `None` at the end of the text. An error leaves the reader where it was.
    /// All calls give the same `symbols`.
    pub fn item<'a>(&mut self, symbols: &mut Symbols, arena: &'a Bump) -> Parsed<Option<Item<'a>>>
    where
        's: 'a,
    {
        let mut parser = Parser::new(Cursor::at(self.text, self.offset), symbols, &mut self.recent, arena);
        parser.reads_report = self.reads_report;
        parser.cursor.previous = self.previous.unwrap_or_default();
        let item = parser.structure_item(self.previous.is_none())?;
        // An item that a stray token cuts short is not handed out: its type errors would hide the real mistake.
        if item.is_none() || !(parser.cursor.token.may_follow_item() || parser.at_letrec()) {
            parser.structure_item(false)?;
            parser.end_of_file()?;
        }
        (self.previous, self.offset) = (Some(parser.cursor.previous), parser.cursor.span.start as usize);
        Ok(item)
    }
}

/// A list on its way to the arena.
type Few<T> = SmallVec<[T; 8]>;

struct Parser<'s, 'a> {
    cursor: Cursor<'a>,
    symbols: &'s mut Symbols,
    recent: &'s mut RecentWords,
    arena: &'a Bump,
    /// The constructs that wait for their last operand, innermost last.
    pending: SmallVec<[Pending<'a>; 16]>,
    /// The members so far of the pending tuples and sequences.
    members: SmallVec<[&'a Expression<'a>; 16]>,
    /// The last `e.l` or indexing: what a `<-` may follow.
    place: Span,
    /// How many `nested` rules are running.
    depth: u32,
    /// How many brackets are open before `counted`, which lags behind the cursor.
    brackets: i32,
    counted: Cursor<'a>,
    /// The text, if it is the library's, whose values are left unread.
    library_text: Option<&'static str>,
    /// Whether the report's notation is read.
    reads_report: bool,
}

impl<'s, 'a> Parser<'s, 'a> {
    #[inline]
    fn new(cursor: Cursor<'a>, symbols: &'s mut Symbols, recent: &'s mut RecentWords, arena: &'a Bump) -> Self {
        let (pending, members) = (SmallVec::new(), SmallVec::new());
        Parser {
            counted: cursor.clone(),
            brackets: 0,
            cursor,
            symbols,
            recent,
            arena,
            pending,
            members,
            place: Span::default(),
            depth: 0,
            library_text: None,
            reads_report: false,
        }
    }

    fn file(mut self, items: fn(&mut Self) -> Parsed<&'a [Item<'a>]>) -> Parsed<&'a [Item<'a>]> {
        let items = items(&mut self)?;
        self.end_of_file()?;
        Ok(items)
    }

    fn end_of_file(&self) -> Parsed<()> {
        if self.at(Token::End) { Ok(()) } else { Err(self.unexpected("a definition or the end of the file")) }
    }

    /// Runs a rule that may come back to itself.
    #[inline(always)]
    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.depth += 1;
        if self.depth > NESTING_LIMIT.unsigned_abs() {
            self.check_limits()?;
        }
        let checks_stack = self.depth.is_multiple_of(LEVELS_BETWEEN_STACK_CHECKS);
        let result = if checks_stack { deep(|| rule(self)) } else { rule(self) };
        self.depth -= 1;
        result
    }

    /// Each open bracket has a `nested` rule of its own, so brackets need counting only at a great depth.
    #[cold]
    fn check_limits(&mut self) -> Parsed<()> {
        while self.counted.span.start < self.cursor.span.start {
            self.brackets += self.counted.token.nesting();
            self.counted.advance();
        }
        if self.brackets > NESTING_LIMIT {
            return Err(SyntaxErrorKind::TooManyBrackets.at(self.cursor.previous));
        }
        if self.depth > DEPTH_LIMIT {
            return Err(SyntaxErrorKind::TooDeep.at(self.cursor.span));
        }
        Ok(())
    }

    fn at(&self, token: Token) -> bool {
        self.cursor.token == token
    }

    /// Takes an operator that is punctuation here.
    fn eat_operator(&mut self, token: Token, spelling: &str) -> bool {
        self.at(token) && self.cursor.text() == spelling && self.cursor.eat(token)
    }

    /// Reads a node into the arena.
    #[inline(always)]
    fn kept<T: Copy>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<&'a T> {
        let node = rule(self)?;
        Ok(self.keep(node))
    }

    /// `token` and a node, if that token comes next.
    #[inline(always)]
    fn after<T: Copy>(&mut self, token: Token, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Option<&'a T>> {
        if self.cursor.eat(token) { self.kept(rule).map(Some) } else { Ok(None) }
    }

    #[inline(always)]
    fn keep<T: Copy>(&self, node: T) -> &'a T {
        self.arena.alloc_with(|| node)
    }

    fn keep_all<T: Copy>(&self, nodes: &[T]) -> &'a [T] {
        if nodes.is_empty() { &[] } else { self.arena.alloc_slice_copy(nodes) }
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
        let mut members = Few::new();
        members.push(first);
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

    /// `first` and the members after it, with a `;` between them and maybe after them, and the bracket that closes `opened`.
    fn enclosed<T: Copy>(
        &mut self,
        first: T,
        opened: Span,
        closer: Token,
        member: impl Fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<&'a [T]> {
        let mut members = Few::new();
        members.push(first);
        while self.cursor.eat(Token::Semicolon) && !self.at(closer) {
            members.push(member(self)?);
        }
        let expected = match closer {
            Token::CloseBracket => "`;` or `]`",
            Token::CloseArray => "`;` or `|]`",
            Token::CloseParen => "`;` or `)`",
            _ => "`;` or `}`",
        };
        self.close(closer, expected, opened)?;
        Ok(self.keep_all(&members))
    }

    /// The same with any number of members, from just after the bracket at `opened`.
    fn listed<T: Copy>(
        &mut self,
        opened: Span,
        closer: Token,
        member: impl Fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<&'a [T]> {
        if self.cursor.eat(closer) {
            return Ok(&[]);
        }
        let first = member(self)?;
        self.enclosed(first, opened, closer, member)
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
    fn malformed(&self, rule: &'static str) -> Box<SyntaxError> {
        SyntaxErrorKind::Malformed(rule).at(self.cursor.span)
    }

    #[cold]
    fn unexpected(&self, expected: &'static str) -> Box<SyntaxError> {
        self.syntax_error(expected, None, None)
    }

    /// The error for the current token. Some tokens are wrong for the same reason wherever they stand.
    #[cold]
    fn syntax_error(&self, expected: &'static str, opened: Option<Span>, hint: Option<Hint>) -> Box<SyntaxError> {
        let cursor = &self.cursor;
        let before = cursor.slice(cursor.previous);
        let kind = match cursor.token {
            Token::Invalid if self.at_lambda() || self.at_letrec() => {
                SyntaxErrorKind::Expected { expected, opened, hint: Some(hints::REPORT_BINDER) }
            }
            Token::Rec if cursor.ahead().take(2).eq([Token::Lower, Token::Dot]) => {
                let hint = if self.reads_report { hints::REPORT_BINDER } else { hints::FIXED_POINT };
                SyntaxErrorKind::Expected { expected, opened, hint: Some(hint) }
            }
            Token::Invalid => SyntaxErrorKind::BadCharacter,
            Token::EndlessString => SyntaxErrorKind::Unterminated("string"),
            Token::EndlessComment => SyntaxErrorKind::Unterminated("comment"),
            Token::EndlessAttribute => SyntaxErrorKind::Unterminated("attribute"),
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
                SyntaxErrorKind::Expected { expected, opened, hint: hint.or(usual) }
            }
        };
        kind.at(cursor.span)
    }

    /// The error for a token that stands where a name could.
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
    text.starts_with(|first: char| first.is_ascii_lowercase()) && Cursor::new(text).token != Token::Lower
}
