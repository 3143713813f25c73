//! All that starts with `let`.

use super::ast::{
    Annotation, Expression, ExpressionKind, Item, Let, LetBinding, Parameter, Pattern, PatternKind, Word,
};
use super::expression::Head;
use super::token::Token;
use super::{Few, Parser};
use crate::ocaml::hints;
use crate::text::{Parsed, SyntaxErrorKind};

/// Whether a pattern is one word, or has brackets around it.
fn is_simple(pattern: &Pattern) -> bool {
    let last = match pattern.kind {
        PatternKind::Construct(_, Some(last)) | PatternKind::Lazy(last) | PatternKind::Exception(last) => last.span,
        PatternKind::Tuple([.., last]) | PatternKind::Or([.., last]) => last.span,
        PatternKind::Alias(_, last) => last.span,
        _ => return true,
    };
    last.end < pattern.span.end
}

impl<'a> Parser<'_, 'a> {
    /// `let … in`
    pub(super) fn let_head(&mut self) -> Parsed<Head<'a>> {
        let after_semicolon = self.cursor.slice(self.cursor.previous) == ";";
        let start = self.cursor.advance();
        let head = match self.cursor.token {
            Token::Open | Token::Exception | Token::Module => match self.nested(Self::declaration)? {
                Item::Module(name, _) => {
                    return Err(SyntaxErrorKind::Unsupported("local structures").at(start.to(name.span)));
                }
                item => Head::Within(self.keep(item)),
            },
            _ => Head::Let(self.arena.alloc(self.group()?)),
        };
        if !self.cursor.eat(Token::In) {
            return Err(self.syntax_error("`in`", Some(start), after_semicolon.then_some(hints::STRAY_SEMICOLON)));
        }
        Ok(head)
    }

    /// `let* p = a and* q = b in`, which binds `(p, q)` to `( and* ) a b`.
    pub(super) fn bind_head(&mut self) -> Parsed<Head<'a>> {
        let operator = self.word();
        let (mut pattern, mut bound) = self.operator_binding()?;
        while self.cursor.token == Token::AndOperator {
            let and = self.word();
            let (next, value) = self.operator_binding()?;
            let pair = PatternKind::Tuple(self.keep([pattern, next]));
            pattern = Pattern { span: pattern.span.to(next.span), kind: pair };
            bound = Expression { span: bound.span.to(value.span), kind: self.call(and.into(), &[bound, value]) };
        }
        self.close(Token::In, "`in`", operator.span)?;
        Ok(Head::Bind(operator, self.keep(Parameter::Pattern(pattern)), self.keep(bound)))
    }

    fn operator_binding(&mut self) -> Parsed<(Pattern<'a>, Expression<'a>)> {
        if self.cursor.token == Token::Lower && matches!(self.cursor.peek(), Token::In | Token::AndOperator) {
            let pun @ Word { span, .. } = self.word();
            let value = Expression { span, kind: ExpressionKind::Value(pun.into()) };
            return Ok((Pattern { span, kind: PatternKind::Variable(pun) }, value));
        }
        let LetBinding { pattern, parameters, annotation, body, .. } = self.binding()?;
        if let Some(scheme) = annotation.filter(|annotation| !annotation.quantified.is_empty()) {
            return Err(SyntaxErrorKind::Malformed("a binding operator binds no polymorphic name").at(scheme.span));
        }
        let ty = annotation.map(|annotation| &annotation.ty);
        if parameters.is_empty() {
            return Ok((self.annotated_pattern(pattern, ty), body));
        }
        let kind = ExpressionKind::Fun(parameters, self.keep(self.annotated(body, ty)));
        Ok((pattern, Expression { span: pattern.span.to(body.span), kind }))
    }

    /// What follows `let`.
    pub(super) fn group(&mut self) -> Parsed<Let<'a>> {
        Ok(Let { recursive: self.cursor.eat(Token::Rec), bindings: self.several(Token::And, Self::binding)? })
    }

    fn binding(&mut self) -> Parsed<LetBinding<'a>> {
        let pattern = self.pattern()?;
        let named = matches!(pattern.kind, PatternKind::Variable(name) if name.span == pattern.span);
        let parameters = if named { self.parameters()? } else { &[] };
        let mut annotation = None;
        if self.cursor.token == Token::Colon {
            if !is_simple(&pattern) {
                return Err(SyntaxErrorKind::Malformed("before `:`, this pattern needs parentheses").at(pattern.span));
            }
            annotation = Some(&*self.arena.alloc(self.annotation(named && parameters.is_empty())?));
        }
        if self.cursor.token != Token::Equal {
            let capital = matches!(pattern.kind, PatternKind::Construct(..)).then_some(hints::LOWERCASE);
            return Err(self.syntax_error("`=`", None, capital));
        }
        Ok(LetBinding { pattern, parameters, annotation, equal: self.cursor.advance(), body: self.sequence()? })
    }

    fn annotation(&mut self, may_quantify: bool) -> Parsed<Annotation<'a>> {
        let colon = self.cursor.advance();
        let locally_abstract = may_quantify && self.cursor.eat(Token::Type);
        let mut quantified = Few::new();
        if locally_abstract {
            quantified = self.abstract_types()?;
        } else if may_quantify && self.starts_scheme() {
            while self.cursor.token == Token::Quote {
                quantified.push(self.type_variable()?);
            }
        }
        if !quantified.is_empty() {
            self.expect(Token::Dot, "`.`")?;
        }
        let ty = self.ty()?;
        Ok(Annotation { span: self.cursor.since(colon), quantified: self.keep_all(&quantified), locally_abstract, ty })
    }

    /// The names after `type`.
    fn abstract_types(&mut self) -> Parsed<Few<Word>> {
        let mut names = Few::from_slice(&[self.name(Token::Lower, "the name of a type")?]);
        while self.cursor.token == Token::Lower {
            names.push(self.word());
        }
        Ok(names)
    }

    pub(super) fn parameters(&mut self) -> Parsed<&'a [Parameter<'a>]> {
        let mut parameters = Few::new();
        while self.cursor.token.starts_simple_pattern() {
            if self.starts_abstract_types() {
                let opened = self.cursor.advance();
                self.cursor.advance();
                parameters.extend(self.abstract_types()?.into_iter().map(Parameter::Type));
                self.close(Token::CloseParen, "`)`", opened)?;
            } else {
                parameters.push(Parameter::Pattern(self.simple_pattern()?));
            }
        }
        Ok(self.keep_all(&parameters))
    }

    pub(super) fn starts_abstract_types(&self) -> bool {
        self.cursor.token == Token::OpenParen && self.cursor.peek() == Token::Type
    }
}
