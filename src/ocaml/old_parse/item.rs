//! The items of structures and of built-in signatures.

use super::Parser;
use super::ast::{Arguments, ConstructorDeclaration, Item, Path, TypeKind};
use super::token::Token;
use crate::ocaml::hints;
use crate::text::{Parsed, SyntaxErrorKind};

/// What a module is defined as.
enum Module<'a> {
    Structure(&'a [Item<'a>]),
    Path(Path<'a>),
}

impl<'a> Parser<'_, 'a> {
    /// Items, up to the first token that starts none.
    pub(super) fn structure(&mut self) -> Parsed<&'a [Item<'a>]> {
        let mut items = Vec::new();
        // An expression can stand only at the start and after `;;`.
        let mut separated = true;
        loop {
            while self.cursor.eat(Token::Separator) {
                separated = true;
            }
            items.push(match self.cursor.token {
                Token::Let if !matches!(self.cursor.peek(), Token::Open | Token::Module | Token::Exception) => {
                    self.definition_or_expression(separated)?
                }
                Token::Type | Token::Exception | Token::External | Token::Module | Token::Open => self.declaration()?,
                Token::Include => return Err(self.unsupported("`include` items")),
                Token::Class => return Err(self.unsupported("classes")),
                Token::Val => return Err(self.unsupported("signatures")),
                Token::Hash => return Err(self.unsupported("toplevel directives")),
                token if !token.starts_expression() => return Ok(self.keep_all(&items)),
                _ if separated => Item::Expression(self.sequence()?),
                _ => return Err(self.syntax_error("a definition", None, Some(hints::TOP_LEVEL_EXPRESSION))),
            });
            separated = false;
        }
    }

    pub(super) fn signature(&mut self) -> Parsed<&'a [Item<'a>]> {
        let mut items = Vec::new();
        loop {
            items.push(match self.cursor.token {
                Token::Type | Token::Exception => self.declaration()?,
                Token::Val => {
                    self.cursor.advance();
                    Item::Val(self.value_name()?, self.constraint()?.copied())
                }
                _ => return Ok(self.keep_all(&items)),
            });
        }
    }

    fn definition_or_expression(&mut self, separated: bool) -> Parsed<Item<'a>> {
        let start = self.cursor.advance();
        let group = self.group()?;
        if self.cursor.token != Token::In {
            return Ok(Item::Let(group));
        }
        if !separated {
            return Err(self.syntax_error("another definition", None, Some(hints::TOP_LEVEL_EXPRESSION)));
        }
        self.cursor.advance();
        self.let_body(start, group).map(Item::Expression)
    }

    /// An item that starts with `type`, `exception`, `external`, `module` or `open`.
    pub(super) fn declaration(&mut self) -> Parsed<Item<'a>> {
        let keyword = self.cursor.token;
        let start = self.cursor.advance();
        match keyword {
            Token::Type => Ok(Item::Types {
                nonrec: self.cursor.eat(Token::Nonrec),
                declarations: self.several(Token::And, Self::type_declaration)?,
            }),
            Token::Exception => match self.constructor_declaration()? {
                ConstructorDeclaration { name, arguments: Arguments::Tuple([]) } if self.cursor.eat(Token::Equal) => {
                    Ok(Item::ExceptionAlias(name, self.upper_path("an exception")?))
                }
                constructor => Ok(Item::Exception(constructor)),
            },
            Token::External => self.external(),
            Token::Module => self.module_definition(),
            _ => {
                if self.cursor.text() == "!" {
                    self.cursor.advance();
                }
                match self.module()? {
                    Module::Path(path) => Ok(Item::Open(path)),
                    Module::Structure(_) => Err(SyntaxErrorKind::Unsupported("local structures").at(start)),
                }
            }
        }
    }

    fn external(&mut self) -> Parsed<Item<'a>> {
        let name = self.value_name()?;
        self.expect(Token::Colon, "`:` and a type")?;
        let ty = self.ty()?;
        self.expect(Token::Equal, "`=`")?;
        let first = self.expect(Token::String, "the name of a primitive, as a string")?;
        if !matches!(ty.kind, TypeKind::Arrow(_)) && !self.cursor.slice(first).contains('%') {
            return Err(SyntaxErrorKind::Malformed("the type of an `external` is written with an arrow").at(ty.span));
        }
        while self.cursor.eat(Token::String) {}
        Ok(Item::External(name, ty, self.cursor.since(first)))
    }

    fn module_definition(&mut self) -> Parsed<Item<'a>> {
        self.refuse(Token::Type, "module types")?;
        self.refuse(Token::Rec, "recursive modules")?;
        self.refuse(Token::Underscore, "anonymous modules")?;
        let name = self.name(Token::Upper, "the name of a module")?;
        self.refuse_after_module()?;
        self.expect(Token::Equal, "`=`")?;
        Ok(match self.module()? {
            Module::Structure(items) => Item::Module(name, items),
            Module::Path(path) => Item::ModuleAlias(name, path),
        })
    }

    fn module(&mut self) -> Parsed<Module<'a>> {
        self.refuse(Token::Functor, "functors")?;
        self.refuse(Token::Val, "first-class modules")?;
        let opened = self.cursor.span;
        let module = if self.cursor.eat(Token::Struct) {
            let items = self.nested(Self::structure)?;
            self.close(Token::EndKeyword, "a definition or `end`", opened)?;
            Module::Structure(items)
        } else if self.cursor.eat(Token::OpenParen) {
            let inside = self.nested(Self::module)?;
            self.close(Token::CloseParen, "`)`", opened)?;
            inside
        } else {
            Module::Path(self.upper_path("a module")?)
        };
        self.refuse_after_module()?;
        Ok(module)
    }

    fn refuse_after_module(&self) -> Parsed<()> {
        self.refuse(Token::OpenParen, "functors")?;
        self.refuse(Token::Colon, "signature constraints")
    }
}
