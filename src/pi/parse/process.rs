//! Parses the processes of π.
//!
//! A prefix, `*`, `else` and `(new x: t)` reach as far as the next `|`. `new` and `let` reach as far
//! as they can, which under one of those is again the next `|`.

use blue_typesystems::blue::term::{Name, NameKind};
use blue_typesystems::pi::{Branch, Extent, Pattern, Process, ProcessId, ValueId};
use blue_typesystems::text::Span;
use rustc_hash::FxHashMap;

use super::Reader;
use crate::calculus::scoped::Scoped;
use crate::pi::hints;
use crate::text::lexer::Token;
use crate::text::{Parsed, SyntaxErrorKind};

/// Where a process starts: its first token, and its first value.
type Start = (Span, ValueId);

/// What waits for the rest of a chain.
enum Prefix {
    Parallel(ProcessId),
    New(Name),
    Let(Pattern, ValueId),
    /// The paper's `(νx: T)`.
    BracketedNew(Name),
    Replicate,
    Input(ValueId, Pattern),
    Output(ValueId, ValueId),
    Else(ValueId, ProcessId),
}

enum Head {
    Prefix(Prefix),
    Whole(ProcessId),
}

impl Reader<'_> {
    pub(super) fn whole(&mut self) -> Parsed<ProcessId> {
        let start = (self.parser.cursor.previous, self.pi.values.next_idx());
        if self.parser.cursor.token == Token::End { Ok(self.add(Process::Nil, start)) } else { self.process() }
    }

    fn process(&mut self) -> Parsed<ProcessId> {
        self.nested(|reader| reader.chain(Vec::new()))
    }

    /// A run of prefixes and `|`. It is a loop, as such a run is no nesting.
    fn chain(&mut self, mut wide: Vec<(Start, Prefix)>) -> Parsed<ProcessId> {
        // The prefixes that the next `|` ends.
        let mut tight: Vec<(Start, Prefix)> = Vec::new();
        loop {
            let start = self.start();
            match self.head(start)? {
                Head::Prefix(prefix @ (Prefix::New(_) | Prefix::Let(..))) if tight.is_empty() => {
                    wide.push((start, prefix))
                }
                Head::Prefix(prefix) => tight.push((start, prefix)),
                Head::Whole(last) => {
                    let start = tight.first().map_or(start, |first| first.0);
                    let last = tight.drain(..).rfold(last, |body, prefix| self.wrap(body, prefix));
                    if !self.parser.cursor.eat(Token::Bar) {
                        return Ok(wide.into_iter().rfold(last, |body, prefix| self.wrap(body, prefix)));
                    }
                    wide.push((start, Prefix::Parallel(last)));
                }
            }
        }
    }

    fn head(&mut self, start: Start) -> Parsed<Head> {
        let prefix = match (self.parser.cursor.token, self.parser.cursor.text()) {
            (Token::OpenParen, _) => return self.parenthesised(),
            (Token::Integer, "0") => return Ok(self.constant(Process::Nil, start)),
            (Token::Name, "wrong") => return Ok(self.constant(Process::Wrong, start)),
            (Token::Name, "case") => return self.case(start).map(Head::Whole),
            (Token::Star | Token::Bang, _) => {
                self.parser.cursor.advance();
                Prefix::Replicate
            }
            (Token::New, _) => {
                let name = self.restriction()?;
                self.after_restriction()?;
                Prefix::New(name)
            }
            (Token::Name, "let") => {
                self.parser.cursor.advance();
                let pattern = if self.at_name() { self.lone_name()? } else { self.pattern()? };
                self.expect(Token::Equal, "`=`", None)?;
                let value = self.value()?;
                self.expect(Token::In, "`in`", Some(start.0))?;
                Prefix::Let(self.bound(pattern), value)
            }
            (Token::If, _) => {
                self.parser.cursor.advance();
                let condition = self.value()?;
                self.expect(Token::Then, "`then`", Some(start.0))?;
                let yes = self.process()?;
                self.expect(Token::Else, "`else` and a process", Some(start.0))?;
                Prefix::Else(condition, yes)
            }
            _ if self.at_name() => return self.action(start),
            _ => return Err(self.parser.cursor.unexpected("a process", None, Some(hints::PROCESSES))),
        };
        Ok(Head::Prefix(prefix))
    }

    /// `p?(x).` or `p!v`
    fn action(&mut self, start: Start) -> Parsed<Head> {
        let direction = self.parser.cursor.peek();
        if !matches!(direction, Token::Question | Token::Bang) {
            let text = self.parser.cursor.text();
            let is_definition =
                matches!(text, "def" | "rec") || direction == Token::Equal || text.starts_with(char::is_uppercase);
            let hint = match text {
                "nil" | "stop" | "skip" | "end" => hints::PROCESSES,
                _ if is_definition => hints::DEFINITION,
                _ => hints::PREFIXES,
            };
            self.parser.cursor.advance();
            return Err(self.parser.cursor.unexpected("`!` or `?`", None, Some(hint)));
        }
        let subject = self.name_value()?;
        self.parser.cursor.advance();
        if direction == Token::Question {
            let pattern = self.pattern()?;
            if !self.parser.cursor.eat(Token::Dot) {
                return Err(self.parser.cursor.unexpected("`.` and a process", None, Some(hints::PREFIXES)));
            }
            return Ok(Head::Prefix(Prefix::Input(subject, self.bound(pattern))));
        }
        let message = self.value()?;
        if self.parser.cursor.eat(Token::Dot) {
            return Ok(Head::Prefix(Prefix::Output(subject, message)));
        }
        let nil = self.add(Process::Nil, (self.parser.cursor.previous, self.pi.values.next_idx()));
        Ok(Head::Whole(self.add(Process::Output(subject, message, nil), start)))
    }

    fn parenthesised(&mut self) -> Parsed<Head> {
        let opened = self.parser.cursor.advance();
        let mut wide = Vec::new();
        if self.parser.cursor.token == Token::New {
            let (start, name) = (self.start(), self.restriction()?);
            if self.parser.cursor.eat(Token::CloseParen) {
                return Ok(Head::Prefix(Prefix::BracketedNew(name)));
            }
            self.after_restriction()?;
            wide.push((start, Prefix::New(name)));
        }
        let inner = self.nested(|reader| reader.chain(wide))?;
        self.expect(Token::CloseParen, "`|` or `)`", Some(opened)).map(|()| Head::Whole(inner))
    }

    /// `new x: type`, whose scope starts here.
    fn restriction(&mut self) -> Parsed<Name> {
        self.parser.cursor.advance();
        if self.at_name() && self.parser.cursor.peek() != Token::Colon {
            self.parser.cursor.advance();
            return Err(self.parser.cursor.unexpected("`:` and a type", None, Some(hints::RESTRICTION)));
        }
        self.typed_binder(NameKind::Restricted).inspect(|&name| self.bind(name))
    }

    fn after_restriction(&mut self) -> Parsed<()> {
        let cursor = &mut self.parser.cursor;
        if cursor.eat(Token::Dot) { Ok(()) } else { Err(cursor.unexpected("`.`", None, Some(hints::RESTRICTION))) }
    }

    fn case(&mut self, start: Start) -> Parsed<ProcessId> {
        self.parser.cursor.advance();
        let value = self.value()?;
        if !self.parser.cursor.eat_word("of") {
            return Err(self.parser.cursor.unexpected("`of`", Some(start.0), None));
        }
        let (opened, mut seen) = (self.parser.cursor.span, FxHashMap::default());
        self.expect(Token::OpenBracket, "branches, as in `[l(x) -> 0, m(y) -> 0]`", None)?;
        let branches = self.list(opened, Token::CloseBracket, |reader| {
            let (tag, span) = reader.parser.label()?;
            if let first @ Some(_) = seen.insert(tag, span) {
                return Err(SyntaxErrorKind::Duplicate { noun: "branch for", first }.at(span));
            }
            let pattern = reader.pattern()?;
            if !reader.parser.cursor.eat(Token::Arrow) {
                return Err(reader.parser.cursor.unexpected("`->`", None, Some(hints::BRANCHES)));
            }
            let pattern = reader.bound(pattern);
            let body = reader.process()?;
            pattern.names.iter().for_each(|_| reader.unbind());
            Ok(Branch { tag, pattern, body })
        })?;
        Ok(self.add(Process::Case(value, branches.into()), start))
    }

    /// `(x, y)`. Its names are not yet in scope.
    fn pattern(&mut self) -> Parsed<Pattern> {
        let (opened, mut seen) = (self.parser.cursor.span, FxHashMap::default());
        if !self.parser.cursor.eat(Token::OpenParen) {
            return Err(self.parser.cursor.unexpected("`(`", None, Some(hints::PATTERNS)));
        }
        let names = self.list(opened, Token::CloseParen, |reader| {
            let (cursor, hint) = (&reader.parser.cursor, Some(hints::PATTERNS));
            if !cursor.token.is_label() {
                return Err(cursor.unexpected("a name", None, hint));
            }
            let (spelling, span) = reader.word()?;
            if matches!(reader.parser.cursor.token, Token::Colon | Token::OpenParen) {
                return Err(reader.parser.cursor.unexpected("`,` or `)`", None, hint));
            }
            match seen.insert(spelling, span).filter(|_| reader.parser.program.text(spelling) != "_") {
                None => Ok(reader.name(spelling, span, NameKind::Variable)),
                first => Err(SyntaxErrorKind::Duplicate { noun: "name", first }.at(span)),
            }
        })?;
        Ok(Pattern { names: names.into(), span: self.parser.cursor.since(opened) })
    }

    /// `let x` is `let (x)`.
    fn lone_name(&mut self) -> Parsed<Pattern> {
        let (spelling, span) = self.word()?;
        Ok(Pattern { names: [self.name(spelling, span, NameKind::Variable)].into(), span })
    }

    fn bound(&mut self, pattern: Pattern) -> Pattern {
        pattern.names.iter().for_each(|&name| self.bind(name));
        pattern
    }

    fn wrap(&mut self, body: ProcessId, (start, prefix): (Start, Prefix)) -> ProcessId {
        let (binders, process) = match prefix {
            Prefix::Parallel(left) => (0, Process::Parallel(left, body)),
            Prefix::New(name) | Prefix::BracketedNew(name) => (1, Process::New(name, body)),
            Prefix::Let(pattern, value) => (pattern.names.len(), Process::Let(pattern, value, body)),
            Prefix::Replicate => (0, Process::Replicate(body)),
            Prefix::Input(subject, pattern) => (pattern.names.len(), Process::Input(subject, pattern, body)),
            Prefix::Output(subject, message) => (0, Process::Output(subject, message, body)),
            Prefix::Else(condition, yes) => (0, Process::If(condition, yes, body)),
        };
        (0..binders).for_each(|_| self.unbind());
        self.add(process, start)
    }

    fn constant(&mut self, process: Process, start: Start) -> Head {
        self.parser.cursor.advance();
        Head::Whole(self.add(process, start))
    }

    fn start(&self) -> Start {
        (self.parser.cursor.span, self.pi.values.next_idx())
    }

    fn add(&mut self, process: Process, (token, value): Start) -> ProcessId {
        self.pi
            .extents
            .push(Extent { span: self.parser.cursor.since(token), values: value..self.pi.values.next_idx() });
        self.pi.processes.push(process)
    }
}
