//! The declarations of types, and of their constructors and fields.

use blue_typesystems::ocaml::syntax::{
    Arguments, ConstructorDeclaration, Definition, ExtensionConstructor, FieldDeclaration, ItemKind, LongName, Type,
    TypeDeclaration, TypeExtension, TypeParameter, Word,
};

use super::item::Context;
use super::name::{Capitals, unqualified};
use super::token::Token;
use super::{Few, Parser};
use crate::ocaml::hints;
use crate::text::{Parsed, SyntaxErrorKind};

impl<'a> Parser<'_, 'a> {
    /// What follows `type`.
    pub(super) fn type_item(&mut self, context: Context) -> Parsed<ItemKind<'a>> {
        let nonrec = self.cursor.eat(Token::Nonrec);
        let parameters = self.type_parameters()?;
        let name = self.type_name("the name of a type")?;
        if !nonrec && self.eat_operator(Token::Sum, "+=") {
            let is_private = self.cursor.eat(Token::Private);
            self.cursor.eat(Token::Bar);
            let constructors = self.several(Token::Bar, |parser| parser.extension_constructor(context))?;
            return Ok(ItemKind::Extension(self.keep(TypeExtension { name, parameters, is_private, constructors })));
        }
        if name.module.is_some() {
            return Err(SyntaxErrorKind::Malformed("the name of a new type has no module before it").at(name.span()));
        }
        let substitutes = context == Context::Signature && !nonrec && self.at(Token::Assign);
        let first = self.type_declaration(parameters, name.last, substitutes)?;
        let declarations = self.separated(first, Token::And, |parser| {
            let parameters = parser.type_parameters()?;
            let name = parser.name(Token::Lower, "the name of a type")?;
            parser.type_declaration(parameters, name, substitutes)
        })?;
        Ok(if substitutes {
            ItemKind::TypeSubstitutions(declarations)
        } else {
            ItemKind::Types { nonrec, declarations }
        })
    }

    /// What follows the name of a type.
    fn type_declaration(
        &mut self,
        parameters: &'a [TypeParameter],
        name: Word,
        substitutes: bool,
    ) -> Parsed<TypeDeclaration<'a>> {
        let (mut manifest, mut definition, mut is_private) = (None, Definition::Abstract, false);
        if substitutes {
            self.expect(Token::Assign, "`:=`")?;
        }
        if substitutes || self.cursor.eat(Token::Equal) {
            is_private = self.cursor.eat(Token::Private);
            definition = self.definition()?;
            if let Definition::Abstract = definition {
                manifest = Some(self.ty()?);
                if matches!(self.cursor.token, Token::Bar | Token::Of) {
                    return Err(self.syntax_error("the end of the abbreviation", None, Some(hints::CAPITAL)));
                }
                if !is_private && self.cursor.eat(Token::Equal) {
                    is_private = self.cursor.eat(Token::Private);
                    definition = self.definition()?;
                    if let Definition::Abstract = definition {
                        return Err(self.misnamed("a constructor or `{`"));
                    }
                }
            }
        }
        let (constraints, attributes) = (self.constraints()?, self.storage_attributes());
        Ok(TypeDeclaration { name, parameters, manifest, definition, is_private, constraints, attributes })
    }

    /// Each `constraint t = u`.
    pub(super) fn constraints(&mut self) -> Parsed<&'a [[Type<'a>; 2]]> {
        let mut constraints = Few::new();
        while self.cursor.eat(Token::Constraint) {
            let left = self.ty()?;
            self.expect(Token::Equal, "`=`")?;
            constraints.push([left, self.ty()?]);
        }
        Ok(self.keep_all(&constraints))
    }

    pub(super) fn type_parameters(&mut self) -> Parsed<&'a [TypeParameter]> {
        match self.cursor.token {
            Token::OpenParen => {
                let opened = self.cursor.advance();
                let parameters = self.several(Token::Comma, Self::type_parameter)?;
                self.close(Token::CloseParen, "`)`", opened)?;
                Ok(parameters)
            }
            Token::Quote | Token::Underscore | Token::Sign | Token::Sum | Token::Prefix => {
                self.kept(Self::type_parameter).map(std::slice::from_ref)
            }
            _ => Ok(&[]),
        }
    }

    fn type_parameter(&mut self) -> Parsed<TypeParameter> {
        let (mut covariant, mut contravariant, mut injective) = (false, false, false);
        while let marks @ ("+" | "-" | "!" | "+!" | "-!" | "!+" | "!-") = self.cursor.text() {
            let is_repeated = (injective && marks.contains('!')) || ((covariant || contravariant) && marks != "!");
            if is_repeated {
                break;
            }
            covariant |= marks.contains('+');
            contravariant |= marks.contains('-');
            injective |= marks.contains('!');
            self.cursor.advance();
        }
        let name = if self.at(Token::Underscore) { self.word() } else { self.type_variable()? };
        Ok(TypeParameter { name, covariant, contravariant, injective })
    }

    /// A variant, a record or `..`. If none comes next, it takes nothing.
    fn definition(&mut self) -> Parsed<Definition<'a>> {
        if self.cursor.eat(Token::DotDot) {
            return Ok(Definition::Extensible);
        }
        if self.at(Token::OpenBrace) {
            return Ok(Definition::Record(self.field_declarations()?));
        }
        let barred = self.cursor.eat(Token::Bar);
        let starts_constructor = match self.cursor.token {
            Token::Upper => barred || !matches!(self.cursor.peek(), Token::Dot | Token::OpenParen),
            Token::Lower => barred,
            Token::True | Token::False => true,
            Token::OpenBracket => self.cursor.peek() == Token::CloseBracket,
            Token::OpenParen => matches!(self.cursor.peek(), Token::CloseParen | Token::Cons),
            _ => false,
        };
        Ok(match (starts_constructor, barred) {
            (true, _) => Definition::Variant(self.several(Token::Bar, Self::constructor_declaration)?),
            (false, true) => Definition::Variant(&[]),
            (false, false) => Definition::Abstract,
        })
    }

    pub(super) fn constructor_declaration(&mut self) -> Parsed<ConstructorDeclaration<'a>> {
        let name = self.constructor_name()?;
        let (mut arguments, mut result) = (Arguments::Tuple(&[]), None);
        if self.cursor.eat(Token::Of) {
            arguments = self.constructor_arguments()?;
        } else if self.cursor.eat(Token::Colon) {
            self.quantifier()?;
            match self.constructor_arguments()? {
                Arguments::Tuple([only]) if !self.at(Token::Arrow) => result = Some(only),
                written => {
                    self.expect(Token::Arrow, "`->` and the constructor's result")?;
                    (arguments, result) = (written, Some(self.kept(Self::applied_type)?));
                }
            }
        }
        if self.at(Token::Arrow) {
            return Err(self.malformed("a function type needs parentheses as a constructor's argument"));
        }
        Ok(ConstructorDeclaration { name, arguments, result })
    }

    fn constructor_arguments(&mut self) -> Parsed<Arguments<'a>> {
        if self.at(Token::OpenBrace) {
            return self.field_declarations().map(Arguments::Record);
        }
        self.several(Token::Star, Self::applied_type).map(Arguments::Tuple)
    }

    /// `C of t`, or in a structure `C = M.D`.
    pub(super) fn extension_constructor(&mut self, context: Context) -> Parsed<ExtensionConstructor<'a>> {
        let declaration = self.constructor_declaration()?;
        let is_bare = declaration.name.span.end == self.cursor.previous.end;
        if !(is_bare && context == Context::Structure && self.cursor.eat(Token::Equal)) {
            return Ok(ExtensionConstructor::Declare(declaration));
        }
        let original = match self.cursor.token {
            Token::Upper => match self.capitals() {
                Capitals::Whole(name) => name,
                Capitals::Qualifier(module) => {
                    let opened = self.expect(Token::OpenParen, "a constructor")?;
                    let last = self.cons_name(opened)?.ok_or_else(|| self.unexpected("`::`"))?;
                    LongName { module: Some(module), last }
                }
            },
            _ => unqualified(self.constructor_name()?),
        };
        Ok(ExtensionConstructor::Rebind(declaration.name, original))
    }

    fn field_declarations(&mut self) -> Parsed<&'a [FieldDeclaration<'a>]> {
        let opened = self.cursor.advance();
        let first = self.field_declaration()?;
        self.enclosed(first, opened, Token::CloseBrace, Self::field_declaration)
    }

    fn field_declaration(&mut self) -> Parsed<FieldDeclaration<'a>> {
        let mutable = self.cursor.eat(Token::Mutable);
        let name = self.name(Token::Lower, "the name of a field")?;
        self.expect(Token::Colon, "`:` and a type")?;
        Ok(FieldDeclaration { name, mutable, quantified: self.quantifier()?, ty: self.ty()? })
    }
}
