//! The expressions that can be arguments.

use blue_typesystems::text::Span;

use super::Parser;
use super::ast::{Expression, ExpressionKind as Kind, Item, Path};
use super::name::Capitals;
use super::token::Token;
use crate::text::Parsed;

impl<'a> Parser<'_, 'a> {
    pub(super) fn argument(&mut self) -> Parsed<Expression<'a>> {
        let mut left = self.selection()?;
        while self.cursor.token == Token::HashOperator {
            let operator = self.word();
            let right = self.selection()?;
            left = Expression { span: left.span.to(right.span), kind: self.call(operator.into(), &[left, right]) };
        }
        // At the start of a line, a `#` is more likely a directive, which the caller refuses.
        if self.cursor.token == Token::Hash && !self.cursor.starts_line() {
            return Err(self.unsupported("method calls"));
        }
        Ok(left)
    }

    /// An atom with its `.l`, `.(i)` and `.[i]`.
    fn selection(&mut self) -> Parsed<Expression<'a>> {
        let mut whole = self.atom()?;
        while self.cursor.token == Token::Dot {
            let dot = self.cursor.advance();
            let kind = match self.cursor.token {
                Token::OpenParen => self.index(whole, dot, "Array", Token::CloseParen, "`)`")?,
                Token::OpenBracket => self.index(whole, dot, "String", Token::CloseBracket, "`]`")?,
                Token::OpenBrace => return Err(self.unsupported("bigarrays")),
                _ => {
                    let field = self.lower_path("the name of a field")?;
                    Kind::Field(self.keep(whole), self.keep(field))
                }
            };
            self.place = self.cursor.since(whole.span);
            whole = Expression { span: self.place, kind };
        }
        Ok(whole)
    }

    fn index(
        &mut self,
        whole: Expression<'a>,
        dot: Span,
        module: &'static str,
        closer: Token,
        expected: &'static str,
    ) -> Parsed<Kind<'a>> {
        let opened = self.cursor.advance();
        let index = self.sequence_before(closer, expected, opened)?;
        let get = self.library(module, "get", self.cursor.since(dot));
        Ok(self.call(get, &[whole, index]))
    }

    /// `place <- value`, where `place` is a selection.
    pub(super) fn set(&mut self, place: Expression<'a>, value: Expression<'a>) -> Kind<'a> {
        match place.kind {
            Kind::Field(record, field) => Kind::SetField(record, field, self.keep(value)),
            Kind::Apply(get, &[whole, index]) => {
                let module = if self.cursor.slice(place.span).ends_with(']') { "Bytes" } else { "Array" };
                let set = self.library(module, "set", get.span);
                self.call(set, &[whole, index, value])
            }
            other => other,
        }
    }

    fn library(&mut self, module: &'static str, function: &'static str, span: Span) -> Path<'a> {
        let module = self.implied(module, span);
        Path { modules: self.keep([module]), last: self.implied(function, span) }
    }

    fn atom(&mut self) -> Parsed<Expression<'a>> {
        let start = self.cursor.span;
        let kind = match self.cursor.token {
            Token::Lower => Kind::Value(self.word().into()),
            Token::Number | Token::Character | Token::String => Kind::Literal(self.literal()?),
            Token::Upper => match self.capitals() {
                Capitals::Whole(path) => Kind::Construct(self.keep(path), None),
                Capitals::Qualifier(_, modules) if self.cursor.token == Token::Lower => {
                    Kind::Value(Path { modules, last: self.word() })
                }
                Capitals::Qualifier(module, modules) => {
                    if !self.cursor.token.is_bracket() {
                        return Err(self.misnamed("a name or a bracket"));
                    }
                    let inside = self.atom()?;
                    match inside.kind {
                        Kind::Value(Path { last, .. }) if last.span == inside.span => {
                            Kind::Value(Path { modules, last })
                        }
                        Kind::Construct(&Path { last, .. }, None) if self.is_bare_cons(last, inside.span) => {
                            Kind::Construct(self.keep(Path { modules, last }), None)
                        }
                        _ => Kind::Within(self.keep(Item::Open(module)), self.keep(inside)),
                    }
                }
            },
            Token::Prefix => {
                let operator = self.word();
                let operand = self.nested(Self::atom)?;
                self.call(operator.into(), &[operand])
            }
            _ => match self.built_in_constructor() {
                Some(word) => Kind::Construct(self.keep(word.into()), None),
                None => self.bracketed()?,
            },
        };
        Ok(Expression { span: self.cursor.since(start), kind })
    }

    fn bracketed(&mut self) -> Parsed<Kind<'a>> {
        let bracket = self.cursor.token;
        if !bracket.is_bracket() && bracket != Token::Begin {
            self.refuse(Token::New, "objects")?;
            return Err(self.unexpected("an expression"));
        }
        let opened = self.cursor.advance();
        Ok(match bracket {
            Token::OpenParen => self.parenthesised(opened)?,
            Token::OpenBracket => Kind::List(self.enclosed(opened, Token::CloseBracket, Self::expression)?),
            Token::OpenArray => Kind::Array(self.enclosed(opened, Token::CloseArray, Self::expression)?),
            Token::OpenBrace => self.nested(|parser| parser.record(opened))?,
            _ if self.cursor.eat(Token::EndKeyword) => {
                let unit = self.implied("()", self.cursor.since(opened));
                Kind::Construct(self.keep(unit.into()), None)
            }
            _ => self.sequence_before(Token::EndKeyword, "`end`", opened)?.kind,
        })
    }

    fn parenthesised(&mut self, opened: Span) -> Parsed<Kind<'a>> {
        if let Some(operator) = self.operator_name(opened) {
            return Ok(Kind::Value(operator.into()));
        }
        self.refuse(Token::Module, "first-class modules")?;
        let inside = self.sequence()?;
        let ty = self.constraint()?;
        self.close(Token::CloseParen, "`)`", opened)?;
        Ok(self.annotated(inside, ty).kind)
    }

    fn record(&mut self, opened: Span) -> Parsed<Kind<'a>> {
        let mut tokens = std::iter::once(self.cursor.token).chain(self.cursor.ahead());
        let starts_with_field = tokens.find(|token| !matches!(token, Token::Upper | Token::Dot)) == Some(Token::Lower)
            && matches!(tokens.next(), Some(Token::Equal | Token::Semicolon | Token::Colon | Token::CloseBrace));
        let mut original = None;
        if !starts_with_field {
            let record = self.argument()?;
            self.close(Token::With, "`=` or `with`", opened)?;
            original = Some(self.keep(record));
        }
        Ok(Kind::Record(original, self.enclosed(opened, Token::CloseBrace, Self::field)?))
    }

    fn field(&mut self) -> Parsed<(Path<'a>, Expression<'a>)> {
        let label = self.lower_path("the name of a field")?;
        let ty = self.constraint()?;
        let value = if self.cursor.eat(Token::Equal) {
            self.expression()?
        } else {
            Expression { span: label.last.span, kind: Kind::Value(label.last.into()) }
        };
        Ok((label, self.annotated(value, ty)))
    }
}
