//! Module expressions and module types.

use blue_typesystems::ocaml::syntax::{
    Definition, LongName, Module, ModuleBinding, ModuleDeclaration, ModuleKind, ModulePath, ModuleType, ModuleTypeKind,
    TypeDeclaration, With, WithKind, Word,
};
use blue_typesystems::text::Span;

use super::atom::Constraint;
use super::name::unqualified;
use super::token::Token;
use super::{Few, Parser};
use crate::text::Parsed;

/// `(X : S)` or `()`, with the place of its first parenthesis.
type FunctorParameter<'a> = (Span, Option<&'a ModuleDeclaration<'a>>);

impl<'a> Parser<'_, 'a> {
    /// `M (X : S) : T = module`
    pub(super) fn module_binding(&mut self) -> Parsed<ModuleBinding<'a>> {
        let name = self.module_name()?;
        let parameters = self.functor_parameters()?;
        let ty = self.after(Token::Colon, Self::module_type)?;
        self.expect(Token::Equal, "`=`")?;
        let mut body = self.module()?;
        if let Some(ty) = ty {
            body = Module { span: ty.span.to(body.span), kind: ModuleKind::Constraint(self.keep(body), ty) };
        }
        Ok(ModuleBinding { name, module: self.functor(parameters, body) })
    }

    /// `M : S`
    pub(super) fn module_declaration(&mut self) -> Parsed<ModuleDeclaration<'a>> {
        let name = self.module_name()?;
        self.expect(Token::Colon, "`:` and a module type")?;
        Ok(ModuleDeclaration { name, ty: self.module_type()? })
    }

    fn functor_parameters(&mut self) -> Parsed<&'a [FunctorParameter<'a>]> {
        let mut parameters = Few::new();
        while self.at(Token::OpenParen) {
            let opened = self.cursor.advance();
            let parameter = if self.at(Token::CloseParen) { None } else { Some(self.kept(Self::module_declaration)?) };
            self.close(Token::CloseParen, "`)`", opened)?;
            parameters.push((opened, parameter));
        }
        Ok(self.keep_all(&parameters))
    }

    /// Takes `functor`, if it comes next with a parameter after it.
    fn eat_functor(&mut self) -> Parsed<bool> {
        let found = self.cursor.eat(Token::Functor);
        if found && !self.at(Token::OpenParen) {
            return Err(self.unexpected("a parameter in parentheses"));
        }
        Ok(found)
    }

    fn functor(&self, parameters: &[FunctorParameter<'a>], body: Module<'a>) -> Module<'a> {
        parameters.iter().rfold(body, |body, &(start, parameter)| Module {
            span: start.to(body.span),
            kind: ModuleKind::Functor(parameter, self.keep(body)),
        })
    }

    pub(super) fn module(&mut self) -> Parsed<Module<'a>> {
        self.nested(Self::applied_module)
    }

    fn applied_module(&mut self) -> Parsed<Module<'a>> {
        let start = self.cursor.span;
        let mut kind = if self.eat_functor()? {
            let parameters = self.functor_parameters()?;
            self.close(Token::Arrow, "`->`", start)?;
            let body = self.module()?;
            self.functor(parameters, body).kind
        } else if self.cursor.eat(Token::Struct) {
            let items = self.structure()?;
            self.close(Token::EndKeyword, "a definition or `end`", start)?;
            ModuleKind::Structure(items)
        } else if self.cursor.eat(Token::OpenParen) {
            self.parenthesised_module(start)?.kind
        } else {
            ModuleKind::Path(self.module_path()?)
        };
        loop {
            let (module, opened) = (Module { span: self.cursor.since(start), kind }, self.cursor.span);
            if !self.cursor.eat(Token::OpenParen) {
                return Ok(module);
            }
            let argument =
                if self.cursor.eat(Token::CloseParen) { None } else { Some(self.parenthesised_module(opened)?) };
            kind = ModuleKind::Apply(self.keep(module), argument.map(|argument| self.keep(argument)));
        }
    }

    /// What follows the parenthesis at `opened`.
    fn parenthesised_module(&mut self, opened: Span) -> Parsed<Module<'a>> {
        let kind = if self.cursor.eat(Token::Val) {
            let package = self.expression()?;
            let annotation = self.after(Token::Colon, Self::package_type)?;
            let coercion = self.after(Token::Coerce, Self::package_type)?;
            ModuleKind::Unpack(self.constrained(package, Constraint { annotation, coercion }))
        } else {
            let inside = self.module()?;
            let ty = self.after(Token::Colon, Self::module_type)?;
            ty.map_or(inside.kind, |ty| ModuleKind::Constraint(self.keep(inside), ty))
        };
        self.close(Token::CloseParen, "`)`", opened)?;
        Ok(Module { span: self.cursor.since(opened), kind })
    }

    pub(super) fn module_type(&mut self) -> Parsed<ModuleType<'a>> {
        let mut ty = self.simple_module_type()?;
        while self.cursor.eat(Token::With) {
            let constraints = self.nested(|parser| parser.several(Token::And, Self::with_constraint))?;
            ty =
                ModuleType { span: self.cursor.since(ty.span), kind: ModuleTypeKind::With(self.keep(ty), constraints) };
        }
        self.module_arrow(ty)
    }

    /// `ty`, or `ty -> T` if an arrow comes next.
    fn module_arrow(&mut self, ty: ModuleType<'a>) -> Parsed<ModuleType<'a>> {
        if !self.cursor.eat(Token::Arrow) {
            return Ok(ty);
        }
        let parameter = ModuleDeclaration { name: self.implied("_", ty.span), ty };
        let result = self.nested(Self::module_type)?;
        let kind = ModuleTypeKind::Functor(Some(self.keep(parameter)), self.keep(result));
        Ok(ModuleType { span: ty.span.to(result.span), kind })
    }

    /// Any parameters, then `separator` and the type of the result.
    pub(super) fn functor_type(&mut self, separator: Token, expected: &'static str) -> Parsed<ModuleType<'a>> {
        let parameters = self.functor_parameters()?;
        self.expect(separator, expected)?;
        let result = self.module_type()?;
        Ok(parameters.iter().rfold(result, |result, &(start, parameter)| ModuleType {
            span: start.to(result.span),
            kind: ModuleTypeKind::Functor(parameter, self.keep(result)),
        }))
    }

    fn starts_functor_parameter(&self) -> bool {
        let mut ahead = self.cursor.ahead();
        self.at(Token::OpenParen) && (ahead.next() == Some(Token::CloseParen) || ahead.next() == Some(Token::Colon))
    }

    fn simple_module_type(&mut self) -> Parsed<ModuleType<'a>> {
        let start = self.cursor.span;
        let kind = self.nested(|parser| parser.module_type_form(start))?;
        Ok(ModuleType { span: self.cursor.since(start), kind })
    }

    fn module_type_form(&mut self, start: Span) -> Parsed<ModuleTypeKind<'a>> {
        Ok(if self.eat_functor()? || self.starts_functor_parameter() {
            self.functor_type(Token::Arrow, "`->`")?.kind
        } else if self.cursor.eat(Token::Sig) {
            let items = self.signature()?;
            self.close(Token::EndKeyword, "a declaration or `end`", start)?;
            ModuleTypeKind::Signature(items)
        } else if self.cursor.eat(Token::OpenParen) {
            let inside = self.module_type()?;
            self.close(Token::CloseParen, "`)`", start)?;
            inside.kind
        } else if self.cursor.eat(Token::Module) {
            self.expect(Token::Type, "`type of`")?;
            self.expect(Token::Of, "`of`")?;
            ModuleTypeKind::Of(self.kept(Self::module)?)
        } else {
            ModuleTypeKind::Name(self.module_type_name()?)
        })
    }

    fn module_type_name(&mut self) -> Parsed<LongName<'a>> {
        if !self.at(Token::Upper) {
            return self.name(Token::Lower, "a module type").map(unqualified);
        }
        let path = self.applied_path()?;
        match *path {
            _ if self.cursor.eat(Token::Dot) => {
                Ok(LongName { module: Some(path), last: self.name(Token::Lower, "a module type")? })
            }
            ModulePath::Name(last) => Ok(unqualified(last)),
            ModulePath::Member(module, last) => Ok(LongName { module: Some(module), last }),
            ModulePath::Apply(..) => Err(self.unexpected("`.` and the name of a module type")),
        }
    }

    fn with_constraint(&mut self) -> Parsed<With<'a>> {
        if self.cursor.eat(Token::Type) {
            let parameters = self.type_parameters()?;
            let (item, is_destructive) =
                self.constrained_item(|parser| parser.name(Token::Lower, "the name of a type"))?;
            let is_private = !is_destructive && self.cursor.eat(Token::Private);
            let manifest = Some(self.ty()?);
            let constraints = if is_destructive { &[] } else { self.constraints()? };
            let (name, definition) = (item[item.len() - 1], Definition::Abstract);
            let declaration =
                TypeDeclaration { name, parameters, manifest, definition, is_private, constraints, attributes: "" };
            return Ok(With { item, is_destructive, kind: WithKind::Type(self.keep(declaration)) });
        }
        self.expect(Token::Module, "`type` or `module`")?;
        if !self.cursor.eat(Token::Type) {
            let (item, is_destructive) = self.constrained_item(|parser| parser.name(Token::Upper, "a module"))?;
            return Ok(With { item, is_destructive, kind: WithKind::Module(self.applied_path()?) });
        }
        let (item, is_destructive) = self.constrained_item(|parser| parser.any_name("a module type"))?;
        let mut ty = self.simple_module_type()?;
        // As between expressions, `=` binds tighter than `->`, and `:=` looser.
        if is_destructive {
            ty = self.module_arrow(ty)?;
        }
        Ok(With { item, is_destructive, kind: WithKind::ModuleType(self.keep(ty)) })
    }

    /// `M.N.last =`, and whether it has `:=` instead.
    fn constrained_item(&mut self, last: fn(&mut Self) -> Parsed<Word>) -> Parsed<(&'a [Word], bool)> {
        let mut words = Few::new();
        while self.at(Token::Upper) && self.cursor.peek() == Token::Dot {
            words.push(self.word());
            self.cursor.advance();
        }
        words.push(last(self)?);
        let is_destructive = self.cursor.eat(Token::Assign);
        if !is_destructive {
            self.expect(Token::Equal, "`=` or `:=`")?;
        }
        Ok((self.keep_all(&words), is_destructive))
    }
}
