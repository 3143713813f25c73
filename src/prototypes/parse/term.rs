//! Parses the terms of `pro`, and ties each name to its binder.

use blue_typesystems::blue::term::Name;
use blue_typesystems::calculus::Operator;
use blue_typesystems::prototypes::{Expr, ExprId, Message, Method, MethodId};
use blue_typesystems::text::{Span, Symbol};
use rustc_hash::FxHashMap;

use super::Reader;
use crate::calculus::operators;
use crate::prototypes::hints;
use crate::text::lexer::Token;
use crate::text::{Hint, Parsed, SyntaxErrorKind, nearest};

/// What waits for the rest of a chain.
enum Prefix {
    Lambda(Name),
    Let(Name, ExprId),
    Sequence(ExprId),
}

type Prefixes = Vec<(Span, Prefix)>;

/// The operator of a token, and how tightly it binds. The paper compares with `=`.
fn infix(token: Token) -> Option<(Operator, u8)> {
    operators::infix(if token == Token::Equal { Token::EqualEqual } else { token })
}

impl Reader<'_> {
    pub(super) fn term(&mut self) -> Parsed<ExprId> {
        self.nested(|reader| reader.chain(Prefixes::new()))
    }

    /// A run of `\x.`, `let` and `;`. It is a loop, as such a run is no nesting.
    fn chain(&mut self, mut prefixes: Prefixes) -> Parsed<ExprId> {
        loop {
            let start = self.cursor.span;
            if self.cursor.eat(Token::Lambda) {
                self.parameter(start, &mut prefixes)?;
                self.parameters(&mut prefixes)?;
                self.expect(Token::Dot, "`.`", None)?;
            } else if self.cursor.eat_word("let") {
                prefixes.push((start, self.definition(start)?));
            } else {
                let last = self.operators(0)?;
                if !self.cursor.eat(Token::Semicolon) {
                    return Ok(prefixes.into_iter().rfold(last, |body, prefix| self.wrap(body, prefix)));
                }
                prefixes.push((start, Prefix::Sequence(last)));
            }
        }
    }

    /// `f x y = term in`
    fn definition(&mut self, start: Span) -> Parsed<Prefix> {
        let (name, mut parameters) = (self.binder()?, Prefixes::new());
        self.parameters(&mut parameters)?;
        self.expect(Token::Equal, "`=`", None)?;
        self.defining.push(self.program.binders[name].spelling);
        let bound = self.nested(|reader| reader.chain(parameters))?;
        self.defining.pop();
        self.expect(Token::In, "`in`", Some(start))?;
        self.bind(name);
        Ok(Prefix::Let(name, bound))
    }

    fn parameters(&mut self, prefixes: &mut Prefixes) -> Parsed<()> {
        while matches!(self.cursor.token, Token::Name | Token::OpenParen) {
            self.parameter(self.cursor.span, prefixes)?;
        }
        Ok(())
    }

    /// `x` or `(x : type)`, whose scope starts here.
    fn parameter(&mut self, start: Span, prefixes: &mut Prefixes) -> Parsed<()> {
        let opened = self.cursor.eat(Token::OpenParen).then_some(self.cursor.previous);
        let name = self.binder()?;
        self.bind(name);
        prefixes.push((start, Prefix::Lambda(name)));
        opened.map_or(Ok(()), |_| self.expect(Token::CloseParen, "`)`", opened))
    }

    fn wrap(&mut self, body: ExprId, (start, prefix): (Span, Prefix)) -> ExprId {
        let term = match prefix {
            Prefix::Sequence(first) => return self.add(Expr::Sequence(first, body), start),
            Prefix::Lambda(name) => Expr::Lambda(name, body),
            Prefix::Let(name, bound) => Expr::Let(name, bound, body),
        };
        self.scope.pop();
        self.add(term, start)
    }

    fn operators(&mut self, loosest: u8) -> Parsed<ExprId> {
        let start = self.cursor.span;
        let mut left = self.nested(Reader::operand)?;
        while let Some((operator, level)) = infix(self.cursor.token).filter(|it| it.1 >= loosest) {
            self.cursor.advance();
            let right = self.operators(level + 1)?;
            left = self.add(Expr::Operate(operator, left, right), start);
        }
        Ok(left)
    }

    fn operand(&mut self) -> Parsed<ExprId> {
        let start = self.cursor.span;
        if self.cursor.token == Token::Lambda || self.cursor.text() == "let" {
            return self.term();
        }
        if !self.cursor.eat(Token::If) {
            let function = self.sends()?;
            return self.arguments(function, start);
        }
        let condition = self.term()?;
        self.expect(Token::Then, "`then`", Some(start))?;
        let yes = self.term()?;
        self.expect(Token::Else, "`else`", Some(start))?;
        let no = self.operators(0)?;
        Ok(self.add(Expr::If(condition, yes, no), start))
    }

    fn arguments(&mut self, mut function: ExprId, start: Span) -> Parsed<ExprId> {
        while match self.cursor.token {
            Token::Name => self.cursor.text() != "let",
            Token::Integer | Token::OpenParen => true,
            Token::OpenAngle => self.cursor.peek() != Token::Minus,
            _ => false,
        } {
            let argument = self.sends()?;
            function = self.add(Expr::Apply(function, argument), start);
        }
        Ok(function)
    }

    /// An atom, and the messages sent to it in turn. A message without an argument has `nil`.
    fn sends(&mut self) -> Parsed<ExprId> {
        let start = self.cursor.span;
        let mut receiver = self.atom()?;
        while self.cursor.eat(Token::Linear) {
            // LaTeX has `_s`, or `_{s}`.
            self.cursor.eat_word("_");
            let mut eat_any = |words: [&str; 3]| words.iter().any(|word| self.cursor.eat_word(word));
            let is_synchronous = eat_any(["s", "ₛ", "_s"]);
            if !is_synchronous && !eat_any(["a", "ₐ", "_a"]) {
                let hint = if self.cursor.token == Token::Integer { Hint::COMPARISON } else { hints::SEND };
                return Err(self.cursor.unexpected("`s` or `a`, and then the message", None, Some(hint)));
            }
            let (label, span) = self.label()?;
            let argument =
                if self.cursor.token == Token::OpenParen { self.parenthesised()? } else { self.add(Expr::Nil, span) };
            receiver = self.add(Expr::Send(receiver, Message { label, span, is_synchronous }, argument), start);
        }
        Ok(receiver)
    }

    fn atom(&mut self) -> Parsed<ExprId> {
        let (start, text) = (self.cursor.span, self.cursor.text());
        let term = match (self.cursor.token, text) {
            (Token::OpenParen, _) => return self.parenthesised(),
            (Token::OpenAngle, _) => return self.object(),
            (Token::Integer, _) => Expr::Integer(self.cursor.integer("")?),
            (Token::Name, _) if self.starts_method() => {
                return Err(SyntaxErrorKind::Malformed(
                    "a method stands between `<` and `>`, and after a `,` if it is not the first",
                )
                .at(start));
            }
            (_, "nil") => Expr::Nil,
            (_, "true" | "false") => Expr::Boolean(text == "true"),
            (_, "not") => Expr::Not,
            (_, "lt") => Expr::Operator(Operator::Less),
            (_, "when") => {
                return Err(
                    SyntaxErrorKind::Malformed(r"a guard comes before the body: `m = when(…) \self. …`").at(start)
                );
            }
            (Token::Def, _) => {
                return Err(SyntaxErrorKind::Malformed("`pro` has `let … in` where Blue has `def`").at(start));
            }
            (Token::Name, _) => Expr::Name(self.occurrence()?),
            _ => return Err(self.unexpected("a term", None)),
        };
        self.cursor.advance();
        Ok(self.add(term, start))
    }

    /// Whether `= \` or `= when` follows, which no comparison can be.
    fn starts_method(&self) -> bool {
        let mut ahead = self.cursor.clone();
        ahead.advance();
        ahead.eat(Token::Equal) && (ahead.token == Token::Lambda || ahead.text() == "when")
    }

    fn occurrence(&mut self) -> Parsed<Name> {
        let text = &*self.cursor.spelling();
        let spelling = self.program.symbols.get_or_intern(text);
        self.scope.look_up(spelling).ok_or_else(|| {
            let suggestion = nearest(text, self.scope.spellings().iter().map(|&other| self.program.text(other)));
            let hint = match text {
                _ if self.defining.contains(&spelling) && self.cursor.brackets == 0 => Some(hints::OWN_DEFINITION),
                _ if self.defining.contains(&spelling) => Some(hints::RECURSION_BY_SELF),
                "self" | "this" | "sigma" | "ς" => Some(hints::SELF_PARAMETER),
                "fun" => Some(Hint::LAMBDA_DOT),
                _ => suggestion.is_none().then_some(hints::GIVE_VAL),
            };
            SyntaxErrorKind::Unbound { noun: "name", suggestion, hint }.at(self.cursor.span)
        })
    }

    /// `()`, `(term)`, `(term : type)` or `(+ a b)`.
    fn parenthesised(&mut self) -> Parsed<ExprId> {
        let start = self.cursor.advance();
        if self.cursor.eat(Token::CloseParen) {
            return Ok(self.add(Expr::Nil, start));
        }
        let inner = match infix(self.cursor.token) {
            Some((operator, _)) => {
                let sign = self.cursor.advance();
                let function = self.add(Expr::Operator(operator), sign);
                self.nested(|reader| reader.arguments(function, sign))?
            }
            None => self.term()?,
        };
        let annotation = self.cursor.eat(Token::Colon).then(|| self.annotation()).transpose()?;
        if self.cursor.token == Token::Comma {
            let rule = r"there are no tuples: a message has one argument, and a function takes them as in `f a b`";
            return Err(SyntaxErrorKind::Malformed(rule).at(self.cursor.span));
        }
        self.expect(Token::CloseParen, "`)`", Some(start))?;
        Ok(annotation.map_or(inner, |annotation| self.add(Expr::Annotated(inner, annotation), start)))
    }

    /// A literal, an extension or an override.
    fn object(&mut self) -> Parsed<ExprId> {
        let start = self.cursor.advance();
        let is_literal = self.cursor.token.is_label() && self.cursor.peek() == Token::Equal;
        let (term, expected) = if is_literal || self.cursor.token == Token::CloseAngle {
            (Expr::Object(self.methods(is_literal)?), "`,` or `>`")
        } else {
            let base = self.term()?;
            self.left_arrow(start)?;
            let form = if self.cursor.eat(Token::Plus) { Expr::Extend } else { Expr::Override };
            let label = self.label()?;
            (form(base, self.method(label)?), "`>` after the one method that is changed")
        };
        self.expect(Token::CloseAngle, expected, Some(start))?;
        Ok(self.add(term, start))
    }

    fn left_arrow(&mut self, opened: Span) -> Parsed<()> {
        if (self.cursor.token, self.cursor.peek()) == (Token::OpenAngle, Token::Minus) {
            self.cursor.advance();
            // This `<` opens nothing.
            self.cursor.brackets -= 1;
        } else if self.cursor.token != Token::LeftArrow {
            let is_test = matches!(self.cursor.token, Token::Then | Token::CloseParen | Token::End | Token::In);
            let hint = if is_test { Hint::COMPARISON } else { hints::OBJECT_FORMS };
            return Err(self.cursor.unexpected("`<-` or `<-+`", Some(opened), Some(hint)));
        }
        self.cursor.advance();
        Ok(())
    }

    fn methods(&mut self, mut more: bool) -> Parsed<Box<[MethodId]>> {
        let (mut methods, mut seen) = (Vec::new(), FxHashMap::default());
        while more {
            let label = self.new_label(&mut seen)?;
            methods.push(self.method(label)?);
            more = self.cursor.eat(Token::Comma);
        }
        Ok(methods.into())
    }

    /// `= when(term) term`
    fn method(&mut self, (label, span): (Symbol, Span)) -> Parsed<MethodId> {
        self.expect(Token::Equal, "`=`", None)?;
        let guard = self.cursor.eat_word("when").then(|| self.guard()).transpose()?;
        let body = self.term()?;
        Ok(self.program.methods.push(Method { label, span, guard, body }))
    }

    /// The paper calls the guard `\self. true` the constant `true`, so a constant may stand alone.
    fn guard(&mut self) -> Parsed<ExprId> {
        if self.cursor.token != Token::OpenParen {
            return Err(self.cursor.unexpected("a guard in parentheses", None, Some(hints::SELF_PARAMETER)));
        }
        let guard = self.parenthesised()?;
        let (Expr::Boolean(_), span) = (&self.program.terms[guard], self.program.spans[guard]) else {
            return Ok(guard);
        };
        let spelling = self.program.symbols.get_or_intern("_");
        let unused = self.name(spelling, span, None);
        Ok(self.add(Expr::Lambda(unused, guard), span))
    }

    fn add(&mut self, term: Expr, start: Span) -> ExprId {
        self.program.spans.push(self.cursor.since(start));
        self.program.terms.push(term)
    }
}
