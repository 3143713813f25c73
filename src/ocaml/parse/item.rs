//! The items of structures and signatures.

use blue_typesystems::ocaml::syntax::{
    Item, ItemKind as Kind, Module, ModuleDeclaration, ModuleKind, ModuleType, ModuleTypeKind, Primitive, Type,
    TypeKind, Word,
};

use super::expression::Head;
use super::token::Token;
use super::{Few, Parser};
use crate::ocaml::hints;
use crate::text::{Parsed, SyntaxErrorKind};

/// Where an item stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    Structure,
    Signature,
}

impl<'a> Parser<'_, 'a> {
    /// Items, up to the first token that starts none.
    pub(super) fn structure(&mut self) -> Parsed<&'a [Item<'a>]> {
        let mut items = Few::new();
        while let Some(item) = self.structure_item(items.is_empty())? {
            items.push(item);
        }
        Ok(self.keep_all(&items))
    }

    /// Items, up to the first token that starts none.
    pub(super) fn signature(&mut self) -> Parsed<&'a [Item<'a>]> {
        let mut items = Few::new();
        while let Some(item) = self.signature_item()? {
            items.push(item);
        }
        Ok(self.keep_all(&items))
    }

    pub(super) fn structure_item(&mut self, is_first: bool) -> Parsed<Option<Item<'a>>> {
        // An expression can stand only at the start and after `;;`.
        let mut separated = is_first;
        while self.cursor.eat(Token::Separator) {
            separated = true;
        }
        let start = self.cursor.span;
        let kind = match self.cursor.token {
            Token::Let => self.definition_or_expression(separated)?,
            Token::Type | Token::Exception | Token::External => self.declaration(Context::Structure)?,
            Token::Module | Token::Open | Token::Include => self.module_item()?,
            Token::Class => return Err(self.unsupported("classes")),
            Token::Val => return Err(self.malformed("`val` stands only in a signature")),
            Token::Hash => return Err(self.unsupported("toplevel directives")),
            Token::Invalid if self.at_letrec() => self.definition_or_expression(separated)?,
            Token::Invalid | Token::Rec if self.reads_report && separated => Kind::Expression(self.sequence()?),
            token if !token.starts_expression() => return Ok(None),
            _ if separated => Kind::Expression(self.sequence()?),
            _ => return Err(self.syntax_error("a definition", None, Some(hints::TOP_LEVEL_EXPRESSION))),
        };
        Ok(Some(Item { span: self.cursor.since(start), kind }))
    }

    fn signature_item(&mut self) -> Parsed<Option<Item<'a>>> {
        while self.cursor.eat(Token::Separator) {}
        let start = self.cursor.span;
        if let (Token::Val | Token::External, Some(text)) = (self.cursor.token, self.library_text) {
            return Ok(Some(Item { span: start, kind: self.unread_values(text)? }));
        }
        let kind = match self.cursor.token {
            Token::Type | Token::Exception | Token::External | Token::Val => self.declaration(Context::Signature)?,
            Token::Module | Token::Open | Token::Include => self.module_specification()?,
            Token::Class => return Err(self.unsupported("classes")),
            Token::Let => return Err(self.malformed("a signature declares a value as `val x : t`")),
            _ => return Ok(None),
        };
        Ok(Some(Item { span: self.cursor.since(start), kind }))
    }

    fn definition_or_expression(&mut self, separated: bool) -> Parsed<Kind<'a>> {
        let start = self.cursor.span;
        self.cursor.advance();
        let head = self.let_definition()?;
        match head {
            Head::Let(group) if !self.at(Token::In) => return Ok(Kind::Let(*group)),
            _ if !separated => {
                return Err(self.syntax_error("another definition", None, Some(hints::TOP_LEVEL_EXPRESSION)));
            }
            _ => self.close(Token::In, "`in`", start)?,
        }
        Ok(Kind::Expression(self.let_body(start, head)?))
    }

    /// An item that starts with `type`, `exception`, `external` or `val`.
    fn declaration(&mut self, context: Context) -> Parsed<Kind<'a>> {
        let keyword = self.cursor.token;
        self.cursor.advance();
        match keyword {
            Token::Type => self.type_item(context),
            Token::Exception => self.kept(|parser| parser.extension_constructor(context)).map(Kind::Exception),
            Token::External => self.external(),
            _ => self.typed_name().map(|(name, ty)| Kind::Val(name, ty)),
        }
    }

    fn typed_name(&mut self) -> Parsed<(Word, &'a Type<'a>)> {
        let name = self.value_name()?;
        self.expect(Token::Colon, "`:` and a type")?;
        self.quantifier()?;
        Ok((name, self.kept(Self::ty)?))
    }

    fn external(&mut self) -> Parsed<Kind<'a>> {
        let (name, ty) = self.typed_name()?;
        self.expect(Token::Equal, "`=`")?;
        if !self.at(Token::String) {
            return Err(self.unexpected("the name of a primitive, as a string"));
        }
        let start = self.cursor.span;
        let primitive = self.string()?;
        if !matches!(ty.kind, TypeKind::Arrow(..) | TypeKind::Alias(..)) && !primitive.starts_with('%') {
            return Err(SyntaxErrorKind::Malformed("the type of an `external` is written with an arrow").at(ty.span));
        }
        while self.cursor.eat(Token::String) {}
        let strings = &*self.arena.alloc_str(self.cursor.slice(self.cursor.since(start)));
        let (attributes, representations) = (self.call_attributes(), self.representations(ty, start));
        Ok(Kind::External(name, ty, self.keep(Primitive { name: primitive, strings, attributes, representations })))
    }

    /// What follows `open` in a structure or after `let`.
    pub(super) fn open(&mut self) -> Parsed<Kind<'a>> {
        self.eat_operator(Token::Prefix, "!");
        self.kept(Self::module).map(Kind::Open)
    }

    /// An item of a structure that starts with `module`, `open` or `include`.
    fn module_item(&mut self) -> Parsed<Kind<'a>> {
        let keyword = self.cursor.token;
        self.cursor.advance();
        Ok(match keyword {
            Token::Open => self.open()?,
            Token::Include => Kind::Include(self.kept(Self::module)?),
            _ if self.cursor.eat(Token::Type) => self.module_type_item(Context::Structure)?,
            _ if self.cursor.eat(Token::Rec) => Kind::RecursiveModules(self.several(Token::And, Self::module_binding)?),
            _ => Kind::Module(self.kept(Self::module_binding)?),
        })
    }

    /// An item of a signature that starts with `module`, `open` or `include`.
    fn module_specification(&mut self) -> Parsed<Kind<'a>> {
        let keyword = self.cursor.token;
        self.cursor.advance();
        Ok(match keyword {
            Token::Open => {
                self.eat_operator(Token::Prefix, "!");
                let path = self.applied_path()?;
                Kind::Open(self.keep(Module { span: path.span(), kind: ModuleKind::Path(path) }))
            }
            Token::Include => Kind::IncludeType(self.kept(Self::module_type)?),
            _ if self.cursor.eat(Token::Type) => self.module_type_item(Context::Signature)?,
            _ if self.cursor.eat(Token::Rec) => {
                Kind::RecursiveDeclarations(self.several(Token::And, Self::module_declaration)?)
            }
            _ => self.declared_module()?,
        })
    }

    /// `M (X : S) : T`, `M = N` or `M := N`
    fn declared_module(&mut self) -> Parsed<Kind<'a>> {
        let is_named = !self.at(Token::Underscore);
        let name = self.module_name()?;
        if is_named && self.cursor.eat(Token::Assign) {
            return Ok(Kind::ModuleSubstitution(name, self.applied_path()?));
        }
        let ty = if self.cursor.eat(Token::Equal) {
            let path = self.module_path()?;
            ModuleType { span: path.span(), kind: ModuleTypeKind::Alias(path) }
        } else {
            self.functor_type(Token::Colon, "`:` and a module type")?
        };
        Ok(Kind::ModuleDeclaration(self.keep(ModuleDeclaration { name, ty })))
    }

    /// What follows `module type`.
    fn module_type_item(&mut self, context: Context) -> Parsed<Kind<'a>> {
        let name = self.any_name("the name of a module type")?;
        if context == Context::Signature && self.cursor.eat(Token::Assign) {
            return Ok(Kind::ModuleTypeSubstitution(name, self.kept(Self::module_type)?));
        }
        Ok(Kind::ModuleType(name, self.after(Token::Equal, Self::module_type)?))
    }
}
