//! Written types. From loosest to tightest: `as`, `->`, `*`, a constructor after its arguments.

use blue_typesystems::ocaml::syntax::{
    Label, LongName, ModuleTypeKind, Row, Type, TypeDeclaration, TypeKind as Kind, VariantType, With, WithKind, Word,
};

use super::token::Token;
use super::{Few, Parser};
use crate::text::{Parsed, SyntaxErrorKind};

impl<'a> Parser<'_, 'a> {
    pub(super) fn ty(&mut self) -> Parsed<Type<'a>> {
        let mut ty = self.nested(Self::arrows)?;
        while self.cursor.eat(Token::As) {
            let kind = Kind::Alias(self.keep(ty), self.type_variable()?);
            ty = Type { span: self.cursor.since(ty.span), kind };
        }
        Ok(ty)
    }

    fn arrows(&mut self) -> Parsed<Type<'a>> {
        let mut parameters = Few::new();
        loop {
            let start = self.cursor.span;
            let (label, mut ty) = self.labelled_type()?;
            if self.at(Token::Star) {
                let kind = Kind::Tuple(self.separated(ty, Token::Star, Self::applied_type)?);
                ty = Type { span: self.cursor.since(ty.span), kind };
            }
            if self.cursor.eat(Token::Arrow) {
                parameters.push((start, label, ty));
            } else if label != Label::None {
                return Err(self.syntax_error("`->` after a labelled parameter", Some(start), None));
            } else {
                return Ok(parameters.iter().rfold(ty, |result, &(start, label, parameter)| Type {
                    span: start.to(result.span),
                    kind: Kind::Arrow(label, self.keep([parameter, result])),
                }));
            }
        }
    }

    /// An applied type, with any `l:` or `?l:` before it.
    fn labelled_type(&mut self) -> Parsed<(Label, Type<'a>)> {
        let label = match self.cursor.token {
            Token::OptionalLabel => self.label()?,
            Token::Question => {
                self.cursor.advance();
                let name = self.name(Token::Lower, "a label")?;
                self.expect(Token::Colon, "`:` and a type")?;
                Label::Optional(name.symbol)
            }
            // A label reads as a type, up to its `:`.
            _ => match self.applied_type()? {
                Type { span, kind: Kind::Apply(name, []) }
                    if span == name.last.span && self.cursor.eat(Token::Colon) =>
                {
                    Label::Named(name.last.symbol)
                }
                ty => return Ok((Label::None, ty)),
            },
        };
        Ok((label, self.applied_type()?))
    }

    /// A type with no `*`, `->` or `as` outside brackets.
    pub(super) fn applied_type(&mut self) -> Parsed<Type<'a>> {
        let start = self.cursor.span;
        let mut kind = match self.cursor.token {
            Token::Quote => Kind::Variable(self.type_variable()?),
            Token::Underscore => {
                self.cursor.advance();
                Kind::Any
            }
            token if starts_bracketed_type(token) => self.bracketed_type(true)?,
            Token::Comparison if self.cursor.text().starts_with('<') => return Err(self.unsupported("objects")),
            Token::Upper => match self.type_qualifier("a type")? {
                Some(module) if starts_bracketed_type(self.cursor.token) => {
                    let opened = self.cursor.span;
                    let kind = self.bracketed_type(false)?;
                    Kind::Open(module, self.keep(Type { span: self.cursor.since(opened), kind }))
                }
                module => {
                    Kind::Apply(self.arena.alloc(LongName { module, last: self.name(Token::Lower, "a type")? }), &[])
                }
            },
            _ => self.type_constructor(&[])?,
        };
        loop {
            let ty = Type { span: self.cursor.since(start), kind };
            match self.cursor.token {
                Token::Hash if self.cursor.starts_line() => return Ok(ty),
                Token::Lower | Token::Upper | Token::Hash => kind = self.type_constructor(self.keep([ty]))?,
                _ => return Ok(ty),
            }
        }
    }

    /// `(t)`, `(module S)` or a polymorphic variant, or `(t, u) c` if it `may_apply` a constructor.
    fn bracketed_type(&mut self, may_apply: bool) -> Parsed<Kind<'a>> {
        if !self.at(Token::OpenParen) {
            return Ok(Kind::Variant(self.kept(Self::variant_type)?));
        }
        let opened = self.cursor.advance();
        let is_package = self.cursor.eat(Token::Module);
        let first = if is_package { self.package_type()? } else { self.ty()? };
        if may_apply && !is_package && self.at(Token::Comma) {
            let arguments = self.separated(first, Token::Comma, Self::ty)?;
            self.close(Token::CloseParen, "`)`", opened)?;
            return self.type_constructor(arguments);
        }
        self.close(Token::CloseParen, "`)`", opened)?;
        Ok(first.kind)
    }

    fn type_constructor(&mut self, arguments: &'a [Type<'a>]) -> Parsed<Kind<'a>> {
        self.refuse(Token::Hash, "classes")?;
        Ok(Kind::Apply(self.arena.alloc(self.type_name("a type")?), arguments))
    }

    fn variant_type(&mut self) -> Parsed<VariantType<'a>> {
        let (is_open, is_bounded) = (self.at(Token::OpenAtLeast), self.at(Token::OpenAtMost));
        let opened = self.cursor.advance();
        if is_open && self.cursor.eat(Token::CloseBracket) {
            return Ok(VariantType { rows: &[], is_open, required: None });
        }
        let is_barred = self.cursor.eat(Token::Bar);
        let rows = self.several(Token::Bar, Self::row)?;
        if !(is_open || is_bounded || is_barred) && matches!(rows, [Row::Inherit(_)]) {
            return Err(self.syntax_error("`|`", Some(opened), None));
        }
        let mut tags = Few::new();
        if is_bounded && self.eat_operator(Token::Comparison, ">") {
            while tags.is_empty() || self.at(Token::Backquote) {
                tags.push(self.tag()?);
            }
        }
        self.close(Token::CloseBracket, "`|` or `]`", opened)?;
        Ok(VariantType { rows, is_open, required: is_bounded.then(|| self.keep_all(&tags)) })
    }

    fn row(&mut self) -> Parsed<Row<'a>> {
        if !self.at(Token::Backquote) {
            return self.ty().map(Row::Inherit);
        }
        let name = self.tag()?;
        if !self.cursor.eat(Token::Of) {
            return Ok(Row::Tag { name, is_constant: true, arguments: &[] });
        }
        let is_constant = self.eat_operator(Token::Conjunction, "&");
        let mut arguments = Few::new();
        while arguments.is_empty() || self.eat_operator(Token::Conjunction, "&") {
            arguments.push(self.ty()?);
        }
        Ok(Row::Tag { name, is_constant, arguments: self.keep_all(&arguments) })
    }

    /// The `S with type t = u` of a first-class module.
    pub(super) fn package_type(&mut self) -> Parsed<Type<'a>> {
        let written = self.module_type()?;
        let (base, constraints) = match written.kind {
            ModuleTypeKind::With(base, constraints) => (base.kind, constraints),
            base => (base, &[][..]),
        };
        let equations: Option<Few<_>> = constraints.iter().map(|with| self.package_equation(with)).collect();
        let (ModuleTypeKind::Name(name), Some(equations)) = (base, equations) else {
            let rule = "the type of a first-class module is a name, with only constraints of the form `type t = u`";
            return Err(SyntaxErrorKind::Malformed(rule).at(written.span));
        };
        Ok(Type { span: written.span, kind: Kind::Package(self.keep(name), self.keep_all(&equations)) })
    }

    fn package_equation(&self, with: &With<'a>) -> Option<(LongName<'a>, Type<'a>)> {
        let With { item: [modules @ .., last], is_destructive: false, kind: WithKind::Type(declaration) } = with else {
            return None;
        };
        let TypeDeclaration { parameters: [], manifest: Some(ty), is_private: false, constraints: [], .. } =
            declaration
        else {
            return None;
        };
        let module = modules.iter().fold(None, |outer, &name| Some(self.member_path(outer, name)));
        Some((LongName { module, last: *last }, *ty))
    }

    /// The word's span takes in the quote.
    pub(super) fn type_variable(&mut self) -> Parsed<Word> {
        let quote = self.expect(Token::Quote, "a type variable")?;
        let name = self.any_name("a name")?;
        Ok(Word { span: quote.to(name.span), ..name })
    }

    /// The variables of `'a 'b.`, if that comes next.
    pub(super) fn quantifier(&mut self) -> Parsed<&'a [Word]> {
        if !self.at(Token::Quote) {
            return Ok(&[]);
        }
        let mut ahead = self.cursor.ahead();
        if std::iter::from_fn(|| ahead.nth(1)).find(|&token| token != Token::Quote) != Some(Token::Dot) {
            return Ok(&[]);
        }
        let mut variables = Few::new();
        while !self.cursor.eat(Token::Dot) {
            variables.push(self.type_variable()?);
        }
        Ok(self.keep_all(&variables))
    }
}

fn starts_bracketed_type(token: Token) -> bool {
    matches!(token, Token::OpenParen | Token::OpenBracket | Token::OpenAtLeast | Token::OpenAtMost)
}
