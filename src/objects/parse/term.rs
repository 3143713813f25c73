//! Parses the terms of the object calculi, and ties each name to its binder.

use blue_typesystems::DEPTH_LIMIT;
use blue_typesystems::blue::term::{Name, NameKind};
use blue_typesystems::calculus::Operator;
use blue_typesystems::objects::ObjectCalculus::{self, Concurrent, Imperative};
use blue_typesystems::objects::{Denotation, Expr, ExprId, Method};
use blue_typesystems::text::{Span, Symbol};
use rustc_hash::FxHashMap;

use super::Reader;
use crate::calculus::operators::infix;
use crate::calculus::scoped::Scoped;
use crate::objects::hints;
use crate::text::lexer::Token;
use crate::text::{Parsed, SyntaxErrorKind};

/// What waits for the rest of a chain.
enum Prefix {
    Let(Name, ExprId),
    Sequence(Name, ExprId),
    New(Name),
    Parallel(ExprId),
}

impl Reader<'_> {
    pub(super) fn term(&mut self) -> Parsed<ExprId> {
        self.nested(|reader| reader.chain(Vec::new()))
    }

    /// A run of `let`, `new`, `;` and `|`. It is a loop, as such a run is no nesting.
    fn chain(&mut self, mut prefixes: Vec<(Span, Prefix)>) -> Parsed<ExprId> {
        loop {
            let mut start = self.parser.cursor.span;
            let prefix = if self.parser.cursor.token == Token::New {
                let name = self.restriction()?;
                self.expect(Token::Dot, "`.`", None)?;
                Prefix::New(name)
            } else if self.parser.cursor.eat_word("let") {
                self.admit("`let`", Imperative, start)?;
                let variable = self.binder(NameKind::Variable)?;
                if matches!(self.parser.cursor.token, Token::Name | Token::OpenParen) {
                    return Err(self.parser.cursor.unexpected("`=`", None, Some(hints::DEFINITION)));
                }
                self.expect(Token::Equal, "`=`", None)?;
                let bound = self.term()?;
                self.expect(Token::In, "`in`", Some(start))?;
                self.bind(variable);
                Prefix::Let(variable, bound)
            } else {
                let mut last = self.operators(0)?;
                if self.parser.cursor.eat(Token::Semicolon) {
                    self.refuse_semicolon_between_methods()?;
                    self.admit("`;`", Imperative, self.parser.cursor.previous)?;
                    let spelling = self.parser.program.symbols.get_or_intern("");
                    let variable = self.name(spelling, self.parser.cursor.previous, NameKind::Variable);
                    self.bind(variable);
                    Prefix::Sequence(variable, last)
                } else if self.parser.cursor.token == Token::Bar {
                    self.admit("`|`", Concurrent, self.parser.cursor.span)?;
                    while let Some(sequence) = prefixes.pop_if(|prefix| matches!(prefix.1, Prefix::Sequence(..))) {
                        start = sequence.0;
                        last = self.wrap(last, sequence)?;
                    }
                    self.parser.cursor.advance();
                    Prefix::Parallel(last)
                } else {
                    return prefixes.into_iter().try_rfold(last, |body, prefix| self.wrap(body, prefix));
                }
            };
            prefixes.push((start, prefix));
        }
    }

    /// `new p` or `new p: type`, whose scope starts here.
    fn restriction(&mut self) -> Parsed<Name> {
        self.admit("`new`", Concurrent, self.parser.cursor.span)?;
        self.parser.cursor.advance();
        self.binder(NameKind::Restricted).inspect(|&name| self.bind(name))
    }

    fn wrap(&mut self, body: ExprId, (start, prefix): (Span, Prefix)) -> Parsed<ExprId> {
        let term = match prefix {
            Prefix::Parallel(left) => return self.add(Expr::Parallel(left, body), start),
            Prefix::Let(variable, bound) | Prefix::Sequence(variable, bound) => Expr::Let(variable, bound, body),
            Prefix::New(name) => Expr::New(name, body),
        };
        self.unbind();
        self.add(term, start)
    }

    fn operators(&mut self, loosest: u8) -> Parsed<ExprId> {
        let start = self.parser.cursor.span;
        let mut left = self.nested(Reader::operand)?;
        while let Some((operator, level)) = infix(self.parser.cursor.token).filter(|it| it.1 >= loosest) {
            self.parser.cursor.advance();
            let right = self.operators(level + 1)?;
            left = self.add(Expr::Operate(operator, left, right), start)?;
        }
        Ok(left)
    }

    fn operand(&mut self) -> Parsed<ExprId> {
        let start = self.parser.cursor.span;
        let term = if self.parser.cursor.token == Token::New || self.parser.cursor.text() == "let" {
            return self.term();
        } else if self.parser.cursor.eat(Token::If) {
            let condition = self.term()?;
            self.expect(Token::Then, "`then`", Some(start))?;
            let yes = self.term()?;
            self.expect(Token::Else, "`else`", Some(start))?;
            Expr::If(condition, yes, self.operators(0)?)
        } else if self.parser.cursor.eat_word("not") {
            Expr::Not(self.selection()?)
        } else if self.parser.cursor.eat_word("lt") {
            Expr::Operate(Operator::Less, self.selection()?, self.selection()?)
        } else {
            let subject = self.selection()?;
            if !self.parser.cursor.eat(Token::Denotes) {
                return Ok(subject);
            }
            self.denomination(subject)?
        };
        self.add(term, start)
    }

    /// A variable may stand for an object with more methods than its type shows, so it is no subject.
    fn denomination(&mut self, subject: ExprId) -> Parsed<Expr> {
        self.admit("`|->`", Concurrent, self.parser.cursor.previous)?;
        let names = &self.parser.program.names;
        if !matches!(self.objects.terms[subject], Expr::Name(name) if names[name].kind != NameKind::Variable) {
            let rule = "only a name bound by `new` or `val` can stand before `|->`";
            return Err(SyntaxErrorKind::Malformed(rule).at(self.objects.spans[subject]));
        }
        let denotation = if self.parser.cursor.eat_word("locked") {
            Denotation::Mutex(true)
        } else if self.parser.cursor.eat_word("unlocked") {
            Denotation::Mutex(false)
        } else {
            Denotation::Object(self.methods()?)
        };
        Ok(Expr::Denote(subject, denotation))
    }

    fn selection(&mut self) -> Parsed<ExprId> {
        let start = self.parser.cursor.span;
        let mut object = self.atom()?;
        while self.parser.cursor.eat(Token::Dot) {
            let (label, span) = self.parser.label()?;
            if self.parser.cursor.eat(Token::Linear) || self.parser.cursor.eat(Token::LeftArrow) {
                let method = self.method(label, span)?;
                return self.add(Expr::Update(object, method), start);
            }
            object = self.add(Expr::Select(object, label, span), start)?;
        }
        Ok(object)
    }

    fn atom(&mut self) -> Parsed<ExprId> {
        let (start, text) = (self.parser.cursor.span, self.parser.cursor.text());
        let term = match (self.parser.cursor.token, text) {
            (Token::OpenParen, _) => return self.parenthesised(),
            (Token::OpenBracket, _) | (_, "{") => Expr::Object(self.methods()?),
            (Token::Integer, _) => {
                let value = self.parser.cursor.integer("")?;
                self.parser.cursor.advance();
                Expr::Integer(value)
            }
            (_, "true" | "false") => {
                self.parser.cursor.advance();
                Expr::Boolean(text == "true")
            }
            (Token::Name, _) if !self.is_reserved(text) && !self.at_operation() => {
                Expr::Name(self.occurrence(|_, _, _| None)?)
            }
            (_, "clone") => Expr::Clone(self.argument("`clone`", Imperative)?),
            (_, "acquire") => Expr::Acquire(self.argument("mutexes", Concurrent)?),
            (_, "release") => Expr::Release(self.argument("mutexes", Concurrent)?),
            _ => return Err(self.parser.cursor.unexpected("a term", None, None)),
        };
        self.add(term, start)
    }

    /// Whether an operation is called here, though this calculus may lack it.
    fn at_operation(&self) -> bool {
        let cursor = &self.parser.cursor;
        matches!(cursor.text(), "clone" | "acquire" | "release") && cursor.peek() == Token::OpenParen
    }

    /// The operand after a word such as `clone`.
    fn argument(&mut self, construct: &'static str, first: ObjectCalculus) -> Parsed<ExprId> {
        self.admit(construct, first, self.parser.cursor.span)?;
        self.parser.cursor.advance();
        self.parenthesised()
    }

    fn parenthesised(&mut self) -> Parsed<ExprId> {
        let start = self.parser.cursor.span;
        self.expect(Token::OpenParen, "`(`", None)?;
        let mut prefixes = Vec::new();
        if self.parser.cursor.token == Token::New {
            let prefix = (self.parser.cursor.span, Prefix::New(self.restriction()?));
            // The paper's (νp)a.
            if self.parser.cursor.eat(Token::CloseParen) {
                let body = self.nested(Reader::atom)?;
                return self.wrap(body, (start, prefix.1));
            }
            self.expect(Token::Dot, "`.`", None)?;
            prefixes.push(prefix);
        }
        let inner = self.nested(|reader| reader.chain(prefixes))?;
        self.expect(Token::CloseParen, "`)`", Some(start)).map(|()| inner)
    }

    fn methods(&mut self) -> Parsed<Box<[Method]>> {
        let start = self.parser.cursor.span;
        // Two of the papers have braces.
        let has_braces = self.parser.cursor.eat_brace("{");
        if !has_braces {
            self.expect(Token::OpenBracket, "`[`, `locked` or `unlocked`", None)?;
        }
        let (mut methods, mut seen) = (Vec::new(), FxHashMap::default());
        let mut more = self.parser.cursor.token != Token::CloseBracket && self.parser.cursor.text() != "}";
        while more {
            let (label, span) = self.parser.label()?;
            if let first @ Some(_) = seen.insert(label, span) {
                return Err(SyntaxErrorKind::Duplicate { noun: "method", first }.at(span));
            }
            if !self.parser.cursor.eat(Token::Equal) {
                return Err(self.parser.cursor.unexpected("`=`", None, Some(hints::METHOD_FORM)));
            }
            methods.push(self.method(label, span)?);
            more = self.parser.cursor.eat(Token::Comma);
        }
        self.parser.close_brackets(has_braces, start, None).map(|()| methods.into())
    }

    /// `sigma(x: type) term`. The paper on functional objects has a dot before the term.
    fn method(&mut self, label: Symbol, span: Span) -> Parsed<Method> {
        if !["sigma", "ς", "ζ", "𝜍"].iter().any(|word| self.parser.cursor.eat_word(word)) {
            let is_update = self.parser.cursor.slice(self.parser.cursor.previous) != "=";
            let hint = is_update.then_some(hints::ASSIGNMENT);
            return Err(self.parser.cursor.unexpected("a method, as in `sigma(self) 1`", None, hint));
        }
        let opened = self.parser.cursor.span;
        if !self.parser.cursor.eat(Token::OpenParen) {
            return Err(self.parser.cursor.unexpected("`(`", None, Some(hints::METHOD_FORM)));
        }
        let this = self.binder(NameKind::Variable)?;
        self.expect(Token::CloseParen, "`)`", Some(opened))?;
        self.parser.cursor.eat(Token::Dot);
        self.bind(this);
        self.open_methods += 1;
        let body = self.term()?;
        self.open_methods -= 1;
        self.unbind();
        Ok(Method { label, span, this, body })
    }

    /// Refuses a term that is too deep here, so that no later walk has to.
    pub(super) fn add(&mut self, term: Expr, start: Span) -> Parsed<ExprId> {
        let (parts, span) = (term.parts(), self.parser.cursor.since(start));
        let tail = parts.last().filter(|_| matches!(term, Expr::Let(..) | Expr::New(..) | Expr::Parallel(..)));
        let height = parts.iter().map(|part| self.heights[*part] + u32::from(Some(part) != tail)).max().unwrap_or(0);
        if height > DEPTH_LIMIT {
            return Err(SyntaxErrorKind::TooDeep.at(self.parser.cursor.previous));
        }
        let objects = &mut self.objects;
        self.heights.push(height);
        objects.firsts.push(parts.first().map_or(objects.terms.next_idx(), |&part| objects.firsts[part]));
        objects.spans.push(span);
        Ok(objects.terms.push(term))
    }
}
