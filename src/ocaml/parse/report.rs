//! ML as the report writes it: `λx.M`, `rec x.M` and `letrec`. OCaml has no construct that starts as these do.

use blue_typesystems::ocaml::syntax::{Expression, ExpressionKind, Let, LetBinding};

use super::Parser;
use super::cursor::Cursor;
use super::expression::Head;
use super::name::unqualified;
use super::pattern::variable;
use super::respell::LETREC;
use super::token::Token;
use crate::text::Parsed;

impl<'a> Parser<'_, 'a> {
    /// Whether the `λ` of a function stands here.
    #[cold]
    pub(super) fn at_lambda(&self) -> bool {
        self.reads_report && self.cursor.text() == "λ" && !self.at_letrec()
    }

    #[cold]
    pub(super) fn at_letrec(&self) -> bool {
        self.reads_report && self.cursor.source[self.cursor.span.start as usize..].starts_with(LETREC)
    }

    /// `λx y.`
    #[cold]
    pub(super) fn lambda_head(&mut self) -> Parsed<Head<'a>> {
        self.cursor.advance();
        let parameters = self.parameters()?;
        if parameters.is_empty() {
            return Err(self.unexpected("a parameter"));
        }
        if !self.cursor.eat(Token::Arrow) {
            self.binder_dot()?;
        }
        Ok(Head::Fun(parameters, None))
    }

    /// `rec x.M` is `let rec x = M in x`.
    #[cold]
    pub(super) fn fixed_point(&mut self) -> Parsed<&'a Expression<'a>> {
        let start = self.cursor.advance();
        let name = self.name(Token::Lower, "a name")?;
        self.binder_dot()?;
        let (equal, body) = (self.cursor.previous, self.sequence()?);
        let binding = LetBinding { pattern: variable(name), parameters: &[], annotation: None, equal, body };
        let group = self.keep(Let { recursive: true, bindings: self.keep([binding]) });
        // A use is known by its place, which must not be its binder's.
        let mut result = name;
        result.span = start;
        let result = self.node(start, ExpressionKind::Value(unqualified(result)));
        Ok(self.node(self.cursor.since(start), ExpressionKind::Let(group, result)))
    }

    /// The dot after a binder. In `λr.!r` the lexer has joined it to an operator.
    fn binder_dot(&mut self) -> Parsed<()> {
        if self.at(Token::DotOperator) {
            self.cursor = Cursor::at(self.cursor.source, self.cursor.span.start as usize + 1);
            return Ok(());
        }
        self.expect(Token::Dot, "`.`").map(drop)
    }
}
