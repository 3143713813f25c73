//! Parses processes.

use blue_typesystems::blue::term::{Binding, Bindings, Name, NameKind, Term, TermId};
use blue_typesystems::notation::Scheme;
use blue_typesystems::text::{Span, Symbol};
use smallvec::SmallVec;

use crate::blue::hints;
use crate::calculus::parser::Parser;
use crate::text::lexer::Token;
use crate::text::{Hint, Parsed, SyntaxErrorKind};

/// The spelling of the variable that `P ; Q` binds, which no program can write.
pub(crate) const SEQUENCE_VARIABLE: &str = "";

/// How tightly a form binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    Parallel,
    Sequence,
    Choice,
    Equality,
    Sum,
    Product,
    Application,
    Selection,
    Atom,
}

/// A binder whose body reaches as far to the right as it can.
enum Prefix {
    Lambda(Name),
    New(Name),
    Rec(Name),
    Define(Bindings),
    Set(Name, TermId),
}

/// The precedence of an infix token, and that of its right operand.
pub(crate) fn infix(token: Token) -> Option<(Precedence, Precedence)> {
    Some(match token {
        Token::Bar => (Precedence::Parallel, Precedence::Sequence),
        Token::Semicolon => (Precedence::Sequence, Precedence::Choice),
        Token::Choice => (Precedence::Choice, Precedence::Equality),
        Token::EqualEqual => (Precedence::Equality, Precedence::Sum),
        Token::Plus | Token::Minus => (Precedence::Sum, Precedence::Product),
        Token::Star => (Precedence::Product, Precedence::Application),
        _ => return None,
    })
}

impl Parser<'_> {
    pub(crate) fn process(&mut self) -> Parsed<TermId> {
        self.operators(Precedence::Parallel)
    }

    /// A process whose infix operators bind at least as tightly as `loosest`.
    fn operators(&mut self, loosest: Precedence) -> Parsed<TermId> {
        self.nested(|parser| {
            let start = parser.cursor.span;
            let mut left = parser.operand()?;
            while let Some((_, tighter)) = infix(parser.cursor.token).filter(|&(own, _)| own >= loosest) {
                left = parser.infix_tail(start, left, tighter)?;
            }
            Ok(left)
        })
    }

    fn infix_tail(&mut self, start: Span, left: TermId, tighter: Precedence) -> Parsed<TermId> {
        let term = match self.cursor.token {
            Token::Semicolon => return self.sequence(left),
            Token::Bar => Term::Parallel(left, self.after_operator(tighter)?),
            Token::Choice => Term::Choice(left, self.after_operator(tighter)?),
            _ => {
                let operator = self.name_term();
                let partial = self.add(Term::Apply(operator, left), start);
                Term::Apply(partial, self.operators(tighter)?)
            }
        };
        Ok(self.add(term, start))
    }

    fn after_operator(&mut self, loosest: Precedence) -> Parsed<TermId> {
        self.cursor.advance();
        self.operators(loosest)
    }

    /// `P ; Q` is `set _ = P in Q`.
    fn sequence(&mut self, first: TermId) -> Parsed<TermId> {
        let spelling = self.program.symbols.get_or_intern(SEQUENCE_VARIABLE);
        let (mut prefixes, mut last) = (Vec::new(), first);
        while self.cursor.token == Token::Semicolon {
            let variable = self.program.name(spelling, self.cursor.span, NameKind::Variable);
            prefixes.push((self.span(last), Prefix::Set(variable, last)));
            last = self.after_operator(Precedence::Choice)?;
        }
        Ok(self.wrap(prefixes, last))
    }

    fn operand(&mut self) -> Parsed<TermId> {
        let start = self.cursor.span;
        match self.cursor.token {
            Token::Lambda | Token::New | Token::Rec | Token::Def | Token::Set => self.prefixed(Vec::new()),
            Token::Forall | Token::Name if self.at_forall() => {
                let (variable, body) = self.with_abstract_variable(Parser::process)?;
                Ok(self.add(Term::Forall(variable, body), start))
            }
            Token::If => {
                let condition = self.after_operator(Precedence::Parallel)?;
                self.close(Token::Then, "`then`", start)?;
                let yes = self.process()?;
                self.close(Token::Else, "`else`", start)?;
                let no = self.operators(Precedence::Choice)?;
                Ok(self.add(Term::If(condition, yes, no), start))
            }
            _ => {
                let head = self.selection()?;
                self.arguments(start, head)
            }
        }
    }

    pub(crate) fn definition_body(&mut self, start: Span, bindings: Bindings) -> Parsed<TermId> {
        self.prefixed(vec![(start, Prefix::Define(bindings))])
    }

    /// A run of binders and their body. It is a loop, as such a run is no nesting.
    fn prefixed(&mut self, mut prefixes: Vec<(Span, Prefix)>) -> Parsed<TermId> {
        loop {
            let start = self.cursor.span;
            let prefix = match self.cursor.token {
                Token::Lambda | Token::New => {
                    self.binders(&mut prefixes)?;
                    self.expect(Token::Dot, "`.` or another name")?;
                    continue;
                }
                Token::Rec => {
                    self.cursor.advance();
                    let name = self.binder(NameKind::Defined)?;
                    if !self.cursor.eat(Token::Dot) {
                        return Err(self.cursor.unexpected("`.`", None, Some(hints::RECURSIVE_FUNCTION)));
                    }
                    Prefix::Rec(name)
                }
                Token::Def => {
                    self.cursor.advance();
                    let bindings = self.definitions()?;
                    self.close(Token::In, "`in`", start)?;
                    Prefix::Define(bindings)
                }
                Token::Set => {
                    self.cursor.advance();
                    let variable = self.binder(NameKind::Variable)?;
                    self.expect(Token::Equal, "`=`")?;
                    let source = self.process()?;
                    self.close(Token::In, "`in`", start)?;
                    Prefix::Set(variable, source)
                }
                _ => break,
            };
            prefixes.push((start, prefix));
        }
        let body = self.process()?;
        Ok(self.wrap(prefixes, body))
    }

    /// `\` or `new` with the names that it binds.
    fn binders(&mut self, prefixes: &mut Vec<(Span, Prefix)>) -> Parsed<()> {
        let is_new = self.cursor.token == Token::New;
        let mut start = self.cursor.advance();
        loop {
            let opened = self.cursor.span;
            let bracketed = self.cursor.eat(Token::OpenParen);
            let name = self.binder(if is_new { NameKind::Restricted } else { NameKind::Variable })?;
            if bracketed || (is_new && self.cursor.token == Token::Colon) {
                self.expect(Token::Colon, "`:` and a type")?;
                let scheme = if is_new {
                    self.scheme(false)?
                } else {
                    Scheme { body: self.annotation()?, generic: false, partial: true }
                };
                self.program.names[name].annotation = Some(scheme);
            }
            if bracketed {
                self.close(Token::CloseParen, "`)`", opened)?;
            }
            prefixes.push((start, if is_new { Prefix::New(name) } else { Prefix::Lambda(name) }));
            start = self.cursor.span;
            if !matches!(self.cursor.token, Token::Name | Token::OpenParen) {
                return Ok(());
            }
        }
    }

    fn wrap(&mut self, prefixes: Vec<(Span, Prefix)>, body: TermId) -> TermId {
        prefixes.into_iter().rev().fold(body, |body, (start, prefix)| {
            let term = match prefix {
                Prefix::Lambda(variable) => Term::Lambda(variable, body),
                Prefix::New(reference) => Term::New(reference, body),
                Prefix::Define(bindings) => Term::Define(bindings, body),
                Prefix::Set(variable, source) => Term::Set(variable, source, body),
                // `rec u. P` is `def u = P in u`.
                Prefix::Rec(name) => {
                    let span = self.program.names[name].span;
                    let bindings = self.program.bind([Binding::plain(name, span, body)]);
                    Term::Define(bindings, self.add(Term::Name(name), start))
                }
            };
            self.add(term, start)
        })
    }

    pub(crate) fn bindings(&mut self, member: fn(&mut Self) -> Parsed<Binding>) -> Parsed<Bindings> {
        let mut members: SmallVec<[Binding; 2]> = SmallVec::new();
        members.push(member(self)?);
        while self.cursor.eat(Token::Comma) {
            members.push(member(self)?);
        }
        Ok(self.program.bind(members))
    }

    /// What follows the head of a binding.
    pub(crate) fn binding(&mut self, name: Name, span: Span) -> Parsed<Binding> {
        let mut parameters = Vec::new();
        while self.cursor.token == Token::Name {
            parameters.push((self.cursor.span, Prefix::Lambda(self.binder(NameKind::Variable)?)));
        }
        let defines = self.program.names[name].kind == NameKind::Defined;
        let annotation = if self.cursor.eat(Token::Colon) { Some(self.scheme(defines)?) } else { None };
        let replicated = self.cursor.eat(Token::Equal);
        if !replicated && !self.cursor.eat(Token::Linear) {
            let hint = if self.cursor.token == Token::OpenParen {
                Some(hints::TYPED_PARAMETER)
            } else if self.cursor.token.is_keyword() && defines {
                Some(Hint::KEYWORD)
            } else {
                (!defines).then_some(hints::LESS_THAN)
            };
            return Err(self.cursor.unexpected("`=` or `<=`", None, hint));
        }
        let body = self.process()?;
        Ok(Binding { annotation, replicated, ..Binding::plain(name, span, self.wrap(parameters, body)) })
    }

    fn declaration(&mut self) -> Parsed<Binding> {
        if self.cursor.token == Token::Integer {
            return Err(self.cursor.unexpected("a name", None, Some(hints::LESS_THAN)));
        }
        let (spelling, span) = self.word("a name")?;
        let name = self.occurrence(spelling, span);
        self.binding(name, span)
    }

    fn arguments(&mut self, start: Span, mut function: TermId) -> Parsed<TermId> {
        use Token::{Integer, Name, OpenAngle, OpenBracket, OpenParen, Reply, String};
        while matches!(self.cursor.token, Name | Integer | String | OpenParen | OpenAngle | OpenBracket | Reply) {
            if self.cursor.follows_line_break() {
                self.argument_on_new_line(function);
            }
            let argument = self.selection()?;
            function = self.add(Term::Apply(function, argument), start);
        }
        Ok(function)
    }

    /// Notes what may be missing before an argument that starts a line: a `;;`, or beside a declaration a `|`.
    #[cold]
    fn argument_on_new_line(&mut self, function: TermId) {
        if self.cursor.brackets == 0 && self.cursor.starts_line() {
            self.argument_on_margin = Some(self.cursor.span);
        }
        let last = if let Term::Apply(_, last) = self.program.terms[function] { last } else { function };
        // `(<u = P>) a` is meant.
        let follows_declaration =
            matches!(self.program.terms[last], Term::Declare(_)) && self.span(last).end == self.cursor.previous.end;
        if follows_declaration || self.cursor.token == Token::OpenAngle {
            self.errors.push(*SyntaxErrorKind::MissingBar.at(self.cursor.span));
        }
    }

    fn selection(&mut self) -> Parsed<TermId> {
        let start = self.cursor.span;
        let mut record = self.atom()?;
        while self.cursor.eat(Token::Dot) {
            let (label, _) = self.label()?;
            record = self.add(Term::Select(record, label), start);
        }
        Ok(record)
    }

    fn atom(&mut self) -> Parsed<TermId> {
        let start = self.cursor.span;
        let term = match self.cursor.token {
            Token::Name => return Ok(self.name_term()),
            Token::OpenParen => return self.parenthesised(),
            Token::OpenBracket => return self.record(),
            // Where no choice can stand, `(+)` is the operator in parentheses.
            Token::Choice if self.cursor.text() == "(+)" => {
                let plus = self.program.symbols.get_or_intern("+");
                self.cursor.advance();
                Term::Name(self.occurrence(plus, start))
            }
            Token::Integer => {
                let value = self.cursor.integer("")?;
                self.cursor.advance();
                Term::Integer(value)
            }
            Token::String => Term::String(self.string()?),
            Token::Reply => {
                self.cursor.advance();
                Term::Reply(self.nested(Parser::atom)?)
            }
            Token::OpenAngle => {
                self.cursor.advance();
                if self.cursor.peek() == Token::Denotes {
                    return self.denomination(start);
                }
                let bindings = self.bindings(Parser::declaration)?;
                self.close(Token::CloseAngle, "`>`", start)?;
                Term::Declare(bindings)
            }
            _ => return Err(self.unexpected("a process")),
        };
        Ok(self.add(term, start))
    }

    fn parenthesised(&mut self) -> Parsed<TermId> {
        let start = self.cursor.advance();
        let inner = match self.cursor.token {
            Token::CloseParen => {
                self.cursor.advance();
                return Ok(self.add(Term::Unit, start));
            }
            // The report's (+ x 1).
            Token::Plus | Token::Minus | Token::Star | Token::EqualEqual => {
                let (from, operator) = (self.cursor.span, self.name_term());
                self.nested(|parser| parser.arguments(from, operator))?
            }
            Token::Lambda | Token::New => {
                let mut prefixes = Vec::new();
                self.nested(|parser| parser.binders(&mut prefixes))?;
                // The report's (λx)P and (νu)P.
                if self.cursor.eat(Token::CloseParen) {
                    prefixes[0].0 = start;
                    let body = self.nested(Parser::atom)?;
                    return Ok(self.wrap(prefixes, body));
                }
                self.expect(Token::Dot, "`.` or another name")?;
                self.prefixed(prefixes)?
            }
            _ => self.process()?,
        };
        let annotation = if self.cursor.eat(Token::Colon) { Some(self.annotation()?) } else { None };
        self.close(Token::CloseParen, "`)`", start)?;
        Ok(annotation.map_or(inner, |written| self.add(Term::Annotated(inner, written), start)))
    }

    fn record(&mut self) -> Parsed<TermId> {
        let start = self.cursor.advance();
        let is_literal = self.cursor.token == Token::CloseBracket
            || (self.cursor.token.is_label() && self.cursor.peek() == Token::Equal);
        let base = if is_literal { None } else { Some(self.process()?) };
        if base.is_some() && !self.cursor.eat(Token::Comma) {
            return Err(self.cursor.unexpected("`,` and a field", Some(start), Some(hints::RECORD_COMMA)));
        }
        if let Some(first) = base
            && !(self.cursor.token.is_label() && self.cursor.peek() == Token::Equal)
        {
            let second = self.process()?;
            if !self.cursor.eat(Token::CloseBracket) {
                return Err(self.cursor.unexpected("`]`", Some(start), Some(hints::RECORD_COMMA)));
            }
            return Ok(self.pair(first, second, self.cursor.since(start)));
        }
        let mut fields: SmallVec<[(Symbol, TermId); 4]> = SmallVec::new();
        let mut more = base.is_some() || self.cursor.token != Token::CloseBracket;
        while more {
            let (label, _) = self.label()?;
            self.expect(Token::Equal, "`=`")?;
            fields.push((label, self.process()?));
            more = self.cursor.eat(Token::Comma);
        }
        if !self.cursor.eat(Token::CloseBracket) {
            let hint = if self.cursor.token == Token::Equal { Some(hints::RECORD_COMMA) } else { self.hint() };
            return Err(self.cursor.unexpected("`,` or `]`", Some(start), hint));
        }
        let base = base.unwrap_or_else(|| self.add(Term::EmptyRecord, start));
        Ok(fields.into_iter().fold(base, |record, (label, value)| self.add(Term::Extend(record, label, value), start)))
    }

    fn string(&mut self) -> Parsed<Symbol> {
        let (quoted, span) = (self.cursor.text(), self.cursor.advance());
        let text = unescape(&quoted[1..quoted.len() - 1]).ok_or_else(|| SyntaxErrorKind::BadEscape.at(span))?;
        Ok(self.program.symbols.get_or_intern(text))
    }

    fn name_term(&mut self) -> TermId {
        let (spelling, span) = self.take_word();
        let name = self.occurrence(spelling, span);
        self.program.term(Term::Name(name), span)
    }

    fn add(&mut self, term: Term, start: Span) -> TermId {
        self.program.term(term, self.cursor.since(start))
    }
}

fn unescape(mut rest: &str) -> Option<String> {
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(&plain.replace("\r\n", "\n"));
        let mut characters = escape.chars();
        text.push(match characters.next()? {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            '0' => '\0',
            same @ ('\\' | '"' | '\'') => same,
            'u' => {
                let (digits, after) = characters.as_str().strip_prefix('{')?.split_once('}')?;
                characters = after.chars();
                char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
            }
            _ => return None,
        });
        rest = characters.as_str();
    }
    Some(text + &rest.replace("\r\n", "\n"))
}
