//! Module expressions, and written module types.

use super::super::Checker;
use super::Context;
use super::scope::Entity;
use crate::ocaml::Space;
use crate::ocaml::error::{ErrorKind, Misuse, Rule};
use crate::ocaml::model::path::{Meaning, Path, PathKind};
use crate::ocaml::model::signature::{ModuleType, Step};
use crate::ocaml::syntax::{self, Item, Module, ModuleDeclaration, ModuleKind, ModuleTypeKind};
use crate::text::Span;

/// A module expression with its type, and its path if it has one.
pub(super) struct Typed {
    pub ty: ModuleType,
    pub path: Option<Path>,
}

impl From<ModuleType> for Typed {
    fn from(ty: ModuleType) -> Typed {
        Typed { ty, path: None }
    }
}

impl Checker<'_> {
    pub(super) fn module(&mut self, module: &Module) -> Typed {
        crate::deep(|| match module.kind {
            ModuleKind::Path(written) => match self.resolve_module(written) {
                Some(path) => Typed { ty: self.own_type(path), path: Some(path) },
                None => ModuleType::Broken.into(),
            },
            ModuleKind::Structure(items) => self.items(items, false, module.span).into(),
            ModuleKind::Functor(parameter, body) => {
                let was_expansive = self.attempt.is_expansive;
                let ty = self.functor(parameter, |this| {
                    this.modules.context.in_applicative_functor = parameter.is_some();
                    this.module(body).ty
                });
                self.attempt.is_expansive = was_expansive;
                ty.into()
            }
            ModuleKind::Apply(functor, argument) => self.apply_functor(functor, argument, module.span),
            ModuleKind::Constraint(inner, written) => {
                let context = Context { is_exported: false, ..self.modules.context };
                let typed = self.in_context(context, |this| this.module(inner));
                let specified =
                    self.in_context(Context { anchor: None, ..context }, |this| this.written_module_type(written));
                let path = self.path_for(&typed, inner);
                self.require_match(path, &specified, inner.span);
                Typed { ty: specified, path: typed.path }
            }
            ModuleKind::Unpack(expression) => {
                let ty = self.unpack(expression);
                self.refuse_fresh_types(&ty, module.span);
                ty.into()
            }
        })
    }

    /// The type of a module that has a path: it says which module it is.
    pub(super) fn own_type(&mut self, module: Path) -> ModuleType {
        let normal = self.normal_module(module);
        let declared = self.module_type(normal);
        self.strengthen(&declared, module, true)
    }

    /// A path by which the members of a module can be looked up. It is a new one unless the module is just a path.
    pub(super) fn path_for(&mut self, typed: &Typed, written: &Module) -> Path {
        match typed.path {
            Some(path) if matches!(written.kind, ModuleKind::Path(_)) => path,
            _ => self.unnamed(typed.ty.clone()),
        }
    }

    /// A new path for a module of this type.
    pub(super) fn unnamed(&mut self, ty: ModuleType) -> Path {
        let path = self.tables.paths.local(None, self.modules.context.scope);
        // A weak variable of the module may become one of the module's own types.
        let info = &mut self.tables.paths[path];
        (info.shown_as, info.born, info.meaning) = (self.modules.context.shown_as, 0, Some(Meaning::Module(ty)));
        path
    }

    /// A new parameter with the name of another.
    pub(super) fn parameter_like(&mut self, other: Path, ty: &ModuleType) -> Path {
        let name = if let PathKind::Local(name) = self.tables.paths[other].kind { name } else { None };
        let parameter = self.tables.paths.local(name, 0);
        self.tables.paths[parameter].is_parameter = true;
        self.tables.paths.define(parameter, Meaning::Module(ty.clone()));
        parameter
    }

    fn items(&mut self, items: &[Item], is_signature: bool, span: Span) -> ModuleType {
        self.open_structure(is_signature);
        for item in items {
            self.check_item(item);
            self.drop_graph();
        }
        self.close_structure(span).1
    }

    /// A functor or its type. `result` finds the type of the result, with the parameter in scope.
    fn functor(
        &mut self,
        parameter: Option<&ModuleDeclaration>,
        result: impl FnOnce(&mut Self) -> ModuleType,
    ) -> ModuleType {
        let (mark, context) = (self.scope.mark(), Context { anchor: None, is_exported: false, ..self.modules.context });
        let parameter = parameter.map(|ModuleDeclaration { name, ty }| {
            let path = self.tables.paths.local(Some(name.symbol), context.scope);
            let ty = self.in_context(Context { shown_as: Some(path), ..context }, |this| this.written_module_type(ty));
            self.tables.paths[path].is_parameter = true;
            self.bind_module(*name, path, ty.clone());
            (path, ty)
        });
        let result = self.in_context(context, result);
        self.scope.leave(mark);
        ModuleType::functor(parameter, result)
    }

    /// Functors are applicative: `F(A).t` is one type wherever it is written.
    fn apply_functor(&mut self, functor: &Module, argument: Option<&Module>, span: Span) -> Typed {
        self.attempt.is_expansive = true;
        let context = Context { anchor: None, is_exported: false, ..self.modules.context };
        let typed = self.in_context(context, |this| this.module(functor));
        let given = argument
            .map(|argument| self.in_context(Context { shown_as: None, ..context }, |this| this.module(argument)));
        let ty = match self.expand(&typed.ty) {
            ModuleType::Functor(ty) => ty,
            ModuleType::Broken => return ModuleType::Broken.into(),
            _ => return self.misused(functor.span, Misuse::NotAFunctor),
        };
        let is_empty = argument.is_none_or(|argument| matches!(argument.kind, ModuleKind::Structure([])));
        let ((parameter, specified), (given, argument)) = match (&ty.parameter, given.zip(argument)) {
            (Some(parameter), Some(given)) => (parameter, given),
            (None, _) if is_empty => {
                self.refuse_fresh_types(&ty.result, span);
                return ty.result.clone().into();
            }
            (None, _) => return self.misused(span, Misuse::Generative),
            (Some(_), None) => return self.misused(span, Misuse::Applicative),
        };
        let path = self.in_context(Context { shown_as: None, ..context }, |this| this.path_for(&given, argument));
        self.require_match(path, specified, argument.span);
        let result = self.after_step(&ty.result, &Step::substitute([(*parameter, given.path.unwrap_or(path))]));
        match given.path {
            Some(argument) => {
                Typed { ty: result, path: typed.path.map(|it| self.tables.paths.intern(PathKind::Apply(it, argument))) }
            }
            None => self.hide(&result, &[path], span).into(),
        }
    }

    fn misused(&mut self, span: Span, misuse: Misuse) -> Typed {
        self.report(span, ErrorKind::ModuleMisused(misuse));
        ModuleType::Broken.into()
    }

    /// `F(A)` within a path.
    pub(super) fn check_path_application(&mut self, functor: Path, argument: Path, span: Span) {
        match self.expanded_type(functor) {
            ModuleType::Functor(ty) => match &ty.parameter {
                Some((_, specified)) => self.require_match(argument, specified, span),
                None => _ = self.misused(span, Misuse::Generative),
            },
            ModuleType::Broken => {}
            _ => _ = self.misused(span, Misuse::NotAFunctor),
        }
    }

    /// Two applications of an applicative functor share their types, so its body cannot make new ones at run time.
    fn refuse_fresh_types(&mut self, ty: &ModuleType, span: Span) {
        if self.modules.context.in_applicative_functor && self.has_new_types(ty) {
            self.report(span, ErrorKind::Malformed(Rule::FreshTypes));
        }
    }

    fn has_new_types(&mut self, ty: &ModuleType) -> bool {
        use crate::ocaml::model::signature::ItemKind;
        match self.expand(ty) {
            _ if matches!(ty, ModuleType::Alias(_)) => false,
            ModuleType::Named(_) => true,
            ModuleType::Functor(functor) => crate::deep(|| self.has_new_types(&functor.result)),
            ModuleType::Signature(signature) => self.items_of(&signature).iter().any(|item| match &item.kind {
                &ItemKind::Type(id) => {
                    self.declarations[id].manifest.is_none() || self.declarations[id].is_private_abbreviation()
                }
                ItemKind::Module(inner) => crate::deep(|| self.has_new_types(inner)),
                ItemKind::ModuleType(_) => true,
                ItemKind::Value(_) | ItemKind::Extension(..) => false,
            }),
            _ => false,
        }
    }

    pub(super) fn written_module_type(&mut self, written: &syntax::ModuleType) -> ModuleType {
        crate::deep(|| match written.kind {
            ModuleTypeKind::Name(ref name) => match self.resolve(Space::ModuleType, name) {
                Some(Entity::ModuleType(path)) => ModuleType::Named(path),
                _ => ModuleType::Broken,
            },
            ModuleTypeKind::Alias(path) => match self.resolve_module(path) {
                Some(module) if self.tables.paths.is_aliasable(module) || self.modules.derived.is_some() => {
                    ModuleType::Alias(module)
                }
                Some(_) => {
                    self.report(written.span, ErrorKind::Malformed(Rule::AliasOfParameter));
                    ModuleType::Broken
                }
                None => ModuleType::Broken,
            },
            ModuleTypeKind::Signature(items) => self.items(items, true, written.span),
            ModuleTypeKind::Functor(parameter, result) => {
                self.functor(parameter, |this| this.written_module_type(result))
            }
            ModuleTypeKind::With(inner, constraints) => {
                let ty = self.written_module_type(inner);
                constraints.iter().fold(ty, |ty, constraint| self.constrain(&ty, constraint, inner.span))
            }
            ModuleTypeKind::Of(module) => {
                let outside = (std::mem::take(&mut self.modules.approximates), self.attempt.is_expansive);
                let context =
                    Context { anchor: None, is_exported: false, in_applicative_functor: false, ..self.modules.context };
                let ty = self.in_context(context, |this| this.type_of(module));
                (self.modules.approximates, self.attempt.is_expansive) = outside;
                self.after_step(&ty, &Step::AsOcaml)
            }
        })
    }

    /// `module type of module`. It does not say which module it is, unless that is reached by an alias.
    fn type_of(&mut self, module: &Module) -> ModuleType {
        let ModuleKind::Path(written) = module.kind else { return self.module(module).ty };
        let Some(path) = self.resolve_module(written) else { return ModuleType::Broken };
        let (declared, normal) = (self.module_type(path), self.normal_module(path));
        let is_in_stdlib = match self.tables.paths[path].kind {
            PathKind::Unit { name, is_library: true } => {
                self.member(self.modules.stdlib, Space::Module, name).is_some()
            }
            _ => false,
        };
        match declared {
            _ if is_in_stdlib => self.strengthen(&declared, path, false),
            _ if normal != path => {
                let declared = self.module_type(normal);
                self.strengthen(&declared, normal, false)
            }
            // A unit or a recursive module may be its own signature's name, which this copy must not be.
            ModuleType::Signature(signature) => {
                let this = self.tables.paths.local(None, 0);
                ModuleType::Signature(self.renamed(&signature, this))
            }
            other => other,
        }
    }
}
