//! Types, and their definitions.

use super::ast::{
    Arguments, ConstructorDeclaration, Definition, FieldDeclaration, Type, TypeDeclaration, TypeKind as Kind,
    TypeParameter, Word,
};
use super::token::Token;
use super::{Few, Parser};
use crate::ocaml::hints;
use crate::text::cursor::Lexeme;
use crate::text::{Parsed, SyntaxErrorKind};

impl<'a> Parser<'_, 'a> {
    /// `: t`, if it comes next.
    pub(super) fn constraint(&mut self) -> Parsed<Option<&'a Type<'a>>> {
        Ok(if self.cursor.eat(Token::Colon) { Some(self.arena.alloc(self.ty()?)) } else { None })
    }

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
            let labelled = self.cursor.token == Token::Lower;
            let start = self.cursor.span;
            let mut ty = self.applied_type()?;
            if labelled && ty.span == start && self.cursor.token == Token::Colon && self.parameter_follows() {
                return Err(
                    SyntaxErrorKind::Unsupported("labelled and optional arguments").at(start.to(self.cursor.span))
                );
            }
            if self.cursor.token == Token::Star {
                let kind = Kind::Tuple(self.separated(ty, Token::Star, Self::applied_type)?);
                ty = Type { span: self.cursor.since(start), kind };
            }
            if !self.cursor.eat(Token::Arrow) {
                return Ok(parameters.iter().rfold(ty, |result, &parameter: &Type<'a>| Type {
                    span: parameter.span.to(result.span),
                    kind: Kind::Arrow(self.keep([parameter, result])),
                }));
            }
            parameters.push(ty);
        }
    }

    /// Whether a type and `->` come after the current token, as they do after a label.
    fn parameter_follows(&self) -> bool {
        let mut depth = 0;
        let ends = |&token: &Token| {
            depth += token.nesting();
            depth < 0 || depth == 0 && matches!(token, Token::Arrow | Token::Equal | Token::Colon | Token::Let)
        };
        self.cursor.ahead().find(ends) == Some(Token::Arrow)
    }

    /// A type with no `*`, `->` or `as` outside parentheses.
    pub(super) fn applied_type(&mut self) -> Parsed<Type<'a>> {
        let start = self.cursor.span;
        let mut kind = match self.cursor.token {
            Token::Quote => Kind::Variable(self.type_variable()?),
            Token::Underscore => {
                self.cursor.advance();
                Kind::Any
            }
            Token::OpenParen => {
                self.cursor.advance();
                self.refuse(Token::Module, "first-class modules")?;
                let inside = self.several(Token::Comma, Self::ty)?;
                self.close(Token::CloseParen, "`)`", start)?;
                if let [only] = inside { only.kind } else { self.type_constructor(inside)? }
            }
            Token::OpenBracket => return Err(self.unsupported("polymorphic variants")),
            Token::Comparison if self.cursor.text().starts_with('<') => return Err(self.unsupported("objects")),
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

    fn type_constructor(&mut self, arguments: &'a [Type<'a>]) -> Parsed<Kind<'a>> {
        self.refuse(Token::Hash, "classes")?;
        Ok(Kind::Apply(self.arena.alloc(self.lower_path("a type")?), arguments))
    }

    /// The word's span takes in the quote.
    pub(super) fn type_variable(&mut self) -> Parsed<Word> {
        let quote = self.expect(Token::Quote, "a type variable")?;
        let name = if self.cursor.token == Token::Upper { self.word() } else { self.name(Token::Lower, "a name")? };
        Ok(Word { span: quote.to(name.span), ..name })
    }

    /// Whether `'a 'b.` comes next.
    pub(super) fn starts_scheme(&self) -> bool {
        let mut ahead = self.cursor.ahead();
        self.cursor.token == Token::Quote
            && std::iter::from_fn(|| ahead.nth(1)).find(|&token| token != Token::Quote) == Some(Token::Dot)
    }

    pub(super) fn type_declaration(&mut self) -> Parsed<TypeDeclaration<'a>> {
        let opened = self.cursor.span;
        let parameters = match self.cursor.token {
            Token::OpenParen => {
                self.cursor.advance();
                let parameters = self.several(Token::Comma, Self::type_parameter)?;
                self.close(Token::CloseParen, "`)`", opened)?;
                parameters
            }
            Token::Quote | Token::Underscore | Token::Sign | Token::Sum | Token::Prefix => {
                self.arena.alloc([self.type_parameter()?])
            }
            _ => &[],
        };
        let path = self.lower_path("the name of a type")?;
        if self.cursor.text() == "+=" {
            return Err(self.unsupported("extensible types"));
        }
        if !path.modules.is_empty() {
            return Err(SyntaxErrorKind::Malformed("the name of a new type has no module before it").at(path.span()));
        }
        let (mut manifest, mut definition) = (None, Definition::Abstract);
        if self.cursor.eat(Token::Equal) {
            definition = self.definition()?;
            if let Definition::Abstract = definition {
                manifest = Some(self.ty()?);
                if matches!(self.cursor.token, Token::Bar | Token::Of) {
                    return Err(self.syntax_error("the end of the abbreviation", None, Some(hints::CAPITAL)));
                }
                if self.cursor.eat(Token::Equal) {
                    definition = self.definition()?;
                    if let Definition::Abstract = definition {
                        return Err(self.misnamed("a constructor or `{`"));
                    }
                }
            }
        }
        self.refuse(Token::Constraint, "type constraints")?;
        Ok(TypeDeclaration { name: path.last, parameters, manifest, definition })
    }

    fn type_parameter(&mut self) -> Parsed<TypeParameter> {
        let mut marks = String::new();
        while marks.len() < 2 && matches!(self.cursor.text(), "+" | "-" | "!" | "+!" | "-!" | "!+" | "!-") {
            marks.push_str(self.cursor.text());
            self.cursor.advance();
        }
        let [covariant, contravariant, injective] = ['+', '-', '!'].map(|mark| marks.contains(mark));
        let name = if self.cursor.token == Token::Underscore { self.word() } else { self.type_variable()? };
        Ok(TypeParameter { name, covariant, contravariant, injective })
    }

    /// A variant or a record. If neither comes next, it takes nothing.
    fn definition(&mut self) -> Parsed<Definition<'a>> {
        self.refuse(Token::Private, "private types")?;
        self.refuse(Token::DotDot, "extensible types")?;
        if self.cursor.token == Token::OpenBrace {
            return Ok(Definition::Record(self.field_declarations()?));
        }
        let barred = self.cursor.eat(Token::Bar);
        let starts_constructor = match (self.cursor.token, self.cursor.peek()) {
            (Token::Upper, next) => !matches!(next, Token::Dot | Token::OpenParen),
            (Token::Lower, _) => barred,
            (Token::True | Token::False, _)
            | (Token::OpenBracket, Token::CloseBracket)
            | (Token::OpenParen, Token::CloseParen | Token::Cons) => true,
            _ => false,
        };
        Ok(match (starts_constructor, barred) {
            (true, _) => Definition::Variant(self.several(Token::Bar, Self::constructor_declaration)?),
            (false, true) => Definition::Variant(&[]),
            (false, false) => Definition::Abstract,
        })
    }

    pub(super) fn constructor_declaration(&mut self) -> Parsed<ConstructorDeclaration<'a>> {
        let name = match self.built_in_constructor() {
            Some(name) => name,
            None => self.name(Token::Upper, "a constructor")?,
        };
        self.refuse(Token::Colon, "GADTs")?;
        let arguments = if !self.cursor.eat(Token::Of) {
            Arguments::Tuple(&[])
        } else if self.cursor.token == Token::OpenBrace {
            Arguments::Record(self.field_declarations()?)
        } else {
            Arguments::Tuple(self.several(Token::Star, Self::applied_type)?)
        };
        if self.cursor.token == Token::Arrow {
            let rule = "a function type needs parentheses as a constructor's argument";
            return Err(SyntaxErrorKind::Malformed(rule).at(self.cursor.span));
        }
        Ok(ConstructorDeclaration { name, arguments })
    }

    fn field_declarations(&mut self) -> Parsed<&'a [FieldDeclaration<'a>]> {
        let opened = self.cursor.advance();
        self.enclosed(opened, Token::CloseBrace, |parser| {
            let mutable = parser.cursor.eat(Token::Mutable);
            let name = parser.name(Token::Lower, "the name of a field")?;
            parser.expect(Token::Colon, "`:` and a type")?;
            if parser.starts_scheme() {
                return Err(
                    SyntaxErrorKind::Unsupported("polymorphic record fields").at(name.span.to(parser.cursor.span))
                );
            }
            Ok(FieldDeclaration { name, mutable, ty: parser.ty()? })
        })
    }
}
