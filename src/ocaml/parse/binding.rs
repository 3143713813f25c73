//! All that starts with `let`, and parameters.

use blue_typesystems::ocaml::syntax::{
    Annotation, ExpressionKind, ExtensionConstructor, Item, ItemKind, Label, Let, LetBinding, OperatorBinding,
    Parameter, Pattern, PatternKind, Word,
};
use blue_typesystems::text::Span;

use super::atom::Constraint;
use super::expression::Head;
use super::name::unqualified;
use super::pattern::variable;
use super::token::Token;
use super::{Few, Parser};
use crate::ocaml::hints;
use crate::text::{Parsed, SyntaxErrorKind};

/// Whether a pattern is one word, or has brackets around it.
fn is_simple(pattern: &Pattern) -> bool {
    use PatternKind::*;
    let last = match pattern.kind {
        Construct(_, Some(last)) | Tag(_, Some(last)) | Lazy(last) | Exception(last) | Effect(_, last) => last.span,
        Tuple([.., last]) | Or([.., last]) => last.span,
        Alias(_, last) => last.span,
        _ => return true,
    };
    last.end < pattern.span.end
}

impl<'a> Parser<'_, 'a> {
    /// `let … in`
    pub(super) fn let_head(&mut self) -> Parsed<Head<'a>> {
        let before = self.cursor.previous;
        let start = self.cursor.advance();
        let head = self.let_definition()?;
        if !self.cursor.eat(Token::In) {
            let after_semicolon = self.cursor.slice(before) == ";";
            return Err(self.syntax_error("`in`", Some(start), after_semicolon.then_some(hints::STRAY_SEMICOLON)));
        }
        Ok(head)
    }

    /// What stands between `let` and `in`.
    pub(super) fn let_definition(&mut self) -> Parsed<Head<'a>> {
        let start = self.cursor.span;
        let kind = if self.cursor.eat(Token::Open) {
            self.open()?
        } else if self.cursor.eat(Token::Module) {
            ItemKind::Module(self.kept(Self::module_binding)?)
        } else if self.cursor.eat(Token::Exception) {
            ItemKind::Exception(self.arena.alloc(ExtensionConstructor::Declare(self.constructor_declaration()?)))
        } else {
            return Ok(Head::Let(self.kept(Self::group)?));
        };
        Ok(Head::Within(self.keep(Item { span: self.cursor.since(start), kind })))
    }

    /// `let* p = a and* q = b in`
    pub(super) fn bind_head(&mut self) -> Parsed<Head<'a>> {
        let start = self.cursor.span;
        let mut bindings = Few::from_slice(&[self.operator_binding()?]);
        while self.at(Token::AndOperator) {
            bindings.push(self.operator_binding()?);
        }
        self.close(Token::In, "`in`", start)?;
        Ok(Head::Bind(self.keep_all(&bindings)))
    }

    fn operator_binding(&mut self) -> Parsed<OperatorBinding<'a>> {
        let operator = self.word();
        let pattern = self.bound_pattern()?;
        if let PatternKind::Variable(pun @ Word { span, .. }) = pattern.kind
            && span == pattern.span
            && matches!(self.cursor.token, Token::In | Token::AndOperator)
        {
            let value = self.node(span, ExpressionKind::Value(unqualified(pun)));
            return Ok(OperatorBinding { operator, pattern, value });
        }
        if self.at(Token::Coerce) {
            return Err(self.unexpected("`=`"));
        }
        let LetBinding { parameters, annotation, body, .. } = self.binding_of(pattern)?;
        if let Some(scheme) = annotation.filter(|annotation| !annotation.quantified.is_empty()) {
            return Err(SyntaxErrorKind::Malformed("a binding operator binds no polymorphic name").at(scheme.span));
        }
        let ty = annotation.map(|annotation| &annotation.ty);
        if parameters.is_empty() {
            return Ok(OperatorBinding { operator, pattern: self.annotated_pattern(pattern, ty), value: body });
        }
        let kind = ExpressionKind::Fun(parameters, self.annotated(body, ty));
        Ok(OperatorBinding { operator, pattern, value: self.node(pattern.span.to(body.span), kind) })
    }

    /// What follows `let`.
    pub(super) fn group(&mut self) -> Parsed<Let<'a>> {
        Ok(Let { recursive: self.cursor.eat(Token::Rec), bindings: self.several(Token::And, Self::binding)? })
    }

    /// The pattern that starts a binding. Here `effect x` defines a function.
    fn bound_pattern(&mut self) -> Parsed<Pattern<'a>> {
        match self.cursor.token {
            Token::Lower => {
                let name = variable(self.word());
                self.pattern_from(name)
            }
            Token::Exception => Err(self.misnamed("a pattern")),
            _ => self.pattern(),
        }
    }

    fn binding(&mut self) -> Parsed<LetBinding<'a>> {
        let pattern = self.bound_pattern()?;
        self.binding_of(pattern)
    }

    fn binding_of(&mut self, pattern: Pattern<'a>) -> Parsed<LetBinding<'a>> {
        let named = matches!(pattern.kind, PatternKind::Variable(name) if name.span == pattern.span);
        let parameters = if named { self.parameters()? } else { &[] };
        let mut annotation = None;
        if self.at(Token::Colon) {
            if !is_simple(&pattern) {
                return Err(SyntaxErrorKind::Malformed("before `:`, this pattern needs parentheses").at(pattern.span));
            }
            annotation = Some(self.kept(|parser| parser.annotation(named && parameters.is_empty()))?);
        }
        let may_coerce = named && annotation.is_none_or(|annotation| annotation.quantified.is_empty());
        let coercion = if may_coerce { self.after(Token::Coerce, Self::ty)? } else { None };
        if !self.at(Token::Equal) {
            let capital = matches!(pattern.kind, PatternKind::Construct(..)).then_some(hints::LOWERCASE);
            return Err(self.syntax_error("`=`", None, capital));
        }
        let equal = self.cursor.advance();
        let mut body = self.sequence()?;
        if coercion.is_some() {
            let annotation = annotation.take().map(|annotation| &annotation.ty);
            body = self.constrained(body, Constraint { annotation, coercion });
        }
        Ok(LetBinding { pattern, parameters, annotation, equal, body })
    }

    fn annotation(&mut self, may_quantify: bool) -> Parsed<Annotation<'a>> {
        let colon = self.cursor.advance();
        let locally_abstract = may_quantify && self.at(Token::Type);
        let mut quantified: &[Word] = &[];
        if locally_abstract {
            quantified = self.abstract_types()?;
            self.expect(Token::Dot, "`.`")?;
        } else if may_quantify {
            quantified = self.quantifier()?;
        }
        let ty = self.ty()?;
        Ok(Annotation { span: self.cursor.since(colon), quantified, locally_abstract, ty })
    }

    /// `type a b`
    pub(super) fn abstract_types(&mut self) -> Parsed<&'a [Word]> {
        self.cursor.advance();
        let mut names = Few::from_slice(&[self.name(Token::Lower, "the name of a type")?]);
        while self.at(Token::Lower) {
            names.push(self.word());
        }
        Ok(self.keep_all(&names))
    }

    pub(super) fn parameters(&mut self) -> Parsed<&'a [Parameter<'a>]> {
        let plain = |pattern| Parameter::Value { label: Label::None, pattern, default: None };
        let mut parameters = Few::new();
        while self.cursor.token.starts_parameter() {
            let opened = self.cursor.span;
            if self.at(Token::Lower) {
                parameters.push(plain(variable(self.word())));
            } else if self.cursor.token.starts_label() {
                parameters.push(self.labelled_parameter()?);
            } else if !self.cursor.eat(Token::OpenParen) {
                parameters.push(plain(self.simple_pattern()?));
            } else if self.at(Token::Type) {
                parameters.extend(self.abstract_types()?.iter().copied().map(Parameter::Type));
                self.close(Token::CloseParen, "`)`", opened)?;
            } else {
                parameters.push(plain(self.parenthesised_pattern(opened)?));
            }
        }
        Ok(self.keep_all(&parameters))
    }

    #[inline(never)]
    fn labelled_parameter(&mut self) -> Parsed<Parameter<'a>> {
        let mark = self.cursor.token;
        if matches!(mark, Token::Tilde | Token::Question) {
            self.cursor.advance();
            let opened = self.cursor.span;
            let is_bracketed = self.cursor.eat(Token::OpenParen);
            let name = self.name(Token::Lower, "a label")?;
            let label = if mark == Token::Tilde { Label::Named(name.symbol) } else { Label::Optional(name.symbol) };
            if is_bracketed {
                return self.close_parameter(label, variable(name), opened);
            }
            return Ok(Parameter::Value { label, pattern: variable(name), default: None });
        }
        let label = self.label()?;
        if mark == Token::Label || matches!(self.cursor.token, Token::Lower | Token::Underscore) {
            return Ok(Parameter::Value { label, pattern: self.simple_pattern()?, default: None });
        }
        let opened = self.expect(Token::OpenParen, "a name or `(`")?;
        let pattern = self.pattern()?;
        self.close_parameter(label, pattern, opened)
    }

    /// The `: t = default)` after `pattern`. Only an optional parameter can have a default.
    fn close_parameter(&mut self, label: Label, pattern: Pattern<'a>, opened: Span) -> Parsed<Parameter<'a>> {
        let ty = self.after(Token::Colon, Self::ty)?;
        let default = if matches!(label, Label::Optional(_)) && self.cursor.eat(Token::Equal) {
            Some(self.sequence()?)
        } else {
            None
        };
        self.close(Token::CloseParen, "`)`", opened)?;
        Ok(Parameter::Value { label, pattern: self.annotated_pattern(pattern, ty), default })
    }
}
