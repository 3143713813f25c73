//! The items of structures and signatures.

use super::super::Checker;
use super::super::attempts::Values;
use super::Context;
use super::scope::Entity;
use crate::ocaml::Space;
use crate::ocaml::error::ErrorKind;
use crate::ocaml::model::path::{Meaning, Path, PathKind};
use crate::ocaml::model::signature::{ItemKind, ModuleType, Primitive, Value};
use crate::ocaml::syntax::{
    self, Expression, ExtensionConstructor, Item, Let, LetBinding, Module, ModuleKind, Pattern, PatternKind, Word,
};
use crate::text::Span;

impl Checker<'_> {
    pub(crate) fn check_item(&mut self, item: &Item) {
        if !self.spend(0, item.span) || self.attempt.is_halted && self.attempt.in_expression {
            return;
        }
        if !self.attempt.in_expression {
            (self.attempt.findings.is_tainted, self.attempt.is_halted) = (false, false);
        }
        self.apply_item_rule(item);
        self.spend(0, item.span);
    }

    fn apply_item_rule(&mut self, item: &Item) {
        use syntax::ItemKind as Written;
        match item.kind {
            Written::Val(..) | Written::External(..) | Written::Extension(_) | Written::Exception(_)
                if self.modules.approximates => {}
            Written::Let(ref group) => {
                for &(word, value) in &self.structure_let(group, item.span) {
                    self.add_value(word, value);
                }
            }
            Written::Expression(expression) => self.structure_expression(expression),
            Written::Val(word, ty) => {
                let value = self.specified_value(word, ty, None);
                self.add_value(word, value);
            }
            Written::External(word, ty, primitive) => {
                let value = self.specified_value(word, ty, Some(primitive));
                self.add_value(word, value);
            }
            Written::Unread(values) => self.declare_unread(values),
            Written::Types { nonrec, declarations } => self.declare_types(declarations, !nonrec, false),
            Written::TypeSubstitutions(declarations) => self.declare_types(declarations, false, true),
            Written::Extension(extension) => {
                self.attempt.is_expansive |= extension.constructors.iter().any(is_new);
                self.extend_type(extension);
            }
            Written::Exception(constructor) => {
                self.attempt.is_expansive |= is_new(constructor);
                self.declare_extension(self.modules.built_in.exn, &[], false, constructor);
            }
            Written::Module(binding) => {
                self.declare_module(binding.name, |this, path| this.bound_module(&binding.module, path))
            }
            Written::ModuleDeclaration(declared) => {
                self.declare_module(declared.name, |this, _| this.written_module_type(&declared.ty))
            }
            Written::RecursiveModules(bindings) => self.recursive_modules(bindings, item.span),
            Written::RecursiveDeclarations(declarations) => self.recursive_declarations(declarations),
            Written::ModuleSubstitution(name, path) => {
                let module = self.resolve_module(path).unwrap_or(self.modules.broken);
                self.scope.push(Space::Module, name.symbol, Entity::Module(module));
            }
            Written::ModuleType(name, definition) => {
                let path = self.declare_path(Space::ModuleType, name, false);
                let definition = self.define_module_type(name, path, definition);
                self.add_item(name, ItemKind::ModuleType(definition), None);
            }
            Written::ModuleTypeSubstitution(name, definition) => {
                let path = self.hidden_path(Some(name.symbol));
                self.define_module_type(name, path, Some(definition));
            }
            Written::Open(module) => self.open_expression(module, |this| this.hidden_path(None)),
            Written::Include(module) => {
                let context = Context { anchor: None, ..self.modules.context };
                let ty = self.in_context(context, |this| this.module(module).ty);
                self.include_type(&ty, module.span);
            }
            Written::IncludeType(written) => {
                let ty = self.written_module_type(written);
                self.include_type(&ty, written.span);
            }
        }
    }

    /// The value of a `val` or an `external`.
    pub(super) fn specified_value(
        &mut self,
        word: Word,
        ty: &syntax::Type,
        primitive: Option<&syntax::Primitive>,
    ) -> Value {
        let scheme = self.specified_scheme(ty);
        let primitive = primitive.map(|primitive| {
            let [name, strings, attributes, representations] =
                [primitive.name, primitive.strings, primitive.attributes, primitive.representations]
                    .map(|text| self.tables.symbols.get_or_intern(text));
            Primitive { name, strings, attributes, representations }
        });
        Value { primitive, ..Value::new(scheme, self.location(word.span)) }
    }

    pub(super) fn in_context<R>(&mut self, context: Context, check: impl FnOnce(&mut Self) -> R) -> R {
        let outside = std::mem::replace(&mut self.modules.context, context);
        let result = check(self);
        self.modules.context = outside;
        result
    }

    fn structure_let(&mut self, group: &Let, span: Span) -> Values {
        if !self.attempt.in_expression {
            return self.top_level_let(group, span);
        }
        let (mark, level) = (self.scope.mark(), self.engine.level);
        let bound = self.item_let(group, false);
        self.scope.leave(mark);
        bound.iter().map(|bound| (self.tables.locals[bound.name].word, self.freeze_bound(bound, level))).collect()
    }

    /// An expression on its own is the definition of a name that nothing can use.
    fn structure_expression(&mut self, expression: &Expression) {
        let (span, was_expansive) = (expression.span, self.attempt.is_expansive);
        let pattern = Pattern { span, kind: PatternKind::Variable(Word { symbol: self.modules.underscore, span }) };
        let bindings = &[LetBinding { pattern, parameters: &[], annotation: None, equal: span, body: expression }];
        for (_, value) in self.structure_let(&Let { recursive: false, bindings }, span) {
            if self.modules.context.is_exported && !self.attempt.in_expression {
                self.progress.expressions.push((span, (!value.has_failed).then_some(value.scheme), value.assumes));
            }
        }
        self.attempt.is_expansive = was_expansive;
    }

    fn add_value(&mut self, word: Word, value: Value) {
        let value = self.values.push(value);
        self.choose(|it| _ = it.definitions.insert(word.span, value));
        self.scope.push(Space::Value, word.symbol, Entity::Value(value, None));
        self.add_item(word, ItemKind::Value(value), None);
    }

    /// `module name = …` or `module name : …`, whose type `check` finds.
    fn declare_module(&mut self, name: Word, check: impl FnOnce(&mut Self, Path) -> ModuleType) {
        let is_named = name.symbol != self.modules.underscore;
        let path = if is_named {
            self.declare_path(Space::Module, name, false)
        } else {
            self.tables.paths.local(Some(name.symbol), 0)
        };
        let outer = self.structure().context;
        let anchor = outer.anchor.map(|anchor| self.tables.paths.member(anchor, Space::Module, name.symbol));
        let context = Context { shown_as: Some(path), anchor, is_exported: outer.is_exported && is_named, ..outer };
        let ty = self.in_context(context, |this| check(this, path));
        if is_named {
            self.bind_module(name, path, ty.clone());
            self.add_item(name, ItemKind::Module(ty), None);
        }
    }

    pub(super) fn bind_module(&mut self, name: Word, path: Path, ty: ModuleType) {
        self.tables.paths.define(path, Meaning::Module(ty));
        self.mark_born(path);
        self.scope.push(Space::Module, name.symbol, Entity::Module(path));
    }

    /// The type of the right side of `module path = …`. A path makes an alias.
    fn bound_module(&mut self, module: &Module, path: Path) -> ModuleType {
        if let ModuleKind::Path(written) = module.kind {
            let Some(original) = self.resolve_module(written) else { return ModuleType::Broken };
            return if self.tables.paths.is_aliasable(original) {
                ModuleType::Alias(original)
            } else {
                self.own_type(original)
            };
        }
        let typed = self.module(module);
        // `M.t` reads better than `Map.Make(String).t`. The files of a project share their paths, and so keep those.
        let may_rename = self.modules.context.is_exported && self.modules.text.user.is_none();
        if let Some(applied) = typed.path
            && may_rename
            && matches!(module.kind, ModuleKind::Apply(..))
        {
            let normal = self.normal_module(applied);
            if let PathKind::Apply(..) = self.tables.paths[normal].kind {
                self.tables.paths[normal].shown_as.get_or_insert(path);
            }
        }
        typed.ty
    }

    fn define_module_type(
        &mut self,
        name: Word,
        path: Path,
        written: Option<&syntax::ModuleType>,
    ) -> Option<ModuleType> {
        let context = Context { shown_as: Some(path), anchor: None, is_exported: false, ..self.modules.context };
        let definition = self.in_context(context, |this| written.map(|written| this.written_module_type(written)));
        self.tables.paths.define(path, Meaning::ModuleType(definition.clone()));
        self.scope.push(Space::ModuleType, name.symbol, Entity::ModuleType(path));
        definition
    }

    /// `open module`. One that is no path is given the path that `new_path` makes.
    fn open_expression(&mut self, module: &Module, new_path: impl FnOnce(&mut Self) -> Path) {
        if let ModuleKind::Path(path) = module.kind {
            return self.open_path(path);
        }
        let context = Context { anchor: None, is_exported: false, ..self.modules.context };
        let ty = self.in_context(context, |this| this.module(module).ty);
        let path = new_path(self);
        self.tables.paths[path].shown_as = context.shown_as;
        self.tables.paths.define(path, Meaning::Module(ty));
        self.open_module(path, module.span);
    }

    fn include_type(&mut self, ty: &ModuleType, span: Span) {
        match self.expand(ty) {
            ModuleType::Signature(signature) => return self.include(&signature, span),
            ModuleType::Broken => {}
            _ => self.report(span, ErrorKind::ModuleMisused(crate::ocaml::error::Misuse::NotAStructure)),
        }
        // It may have held any name.
        self.scope.open(self.modules.broken, false);
        self.structure().is_incomplete = true;
    }

    /// The item of `let open`, `let module` or `let exception`. A module lives one level up, and so does the body.
    pub(crate) fn local_item(&mut self, item: &Item) {
        match item.kind {
            syntax::ItemKind::Open(Module { kind: ModuleKind::Path(path), .. }) => self.open_path(path),
            syntax::ItemKind::Open(module) => {
                let context = self.local_context(None);
                self.in_context(context, |this| {
                    this.open_expression(module, |this| this.tables.paths.local(None, context.scope))
                });
            }
            syntax::ItemKind::Module(binding) => {
                let mut context = self.local_context(None);
                let path = self.tables.paths.local(Some(binding.name.symbol), context.scope);
                context.shown_as = Some(path);
                let ty = self.in_context(context, |this| this.bound_module(&binding.module, path));
                self.bind_module(binding.name, path, ty);
            }
            syntax::ItemKind::Exception(constructor) => {
                self.attempt.is_expansive = true;
                self.extension(self.modules.built_in.exn, &[], false, constructor);
            }
            _ => debug_assert!(false, "the parser allows no other item in an expression"),
        }
    }

    /// Rises one level, for a module within an expression.
    pub(super) fn local_context(&mut self, shown_as: Option<Path>) -> Context {
        self.engine.level += 1;
        Context { shown_as, scope: self.engine.level, ..Context::default() }
    }
}

/// Whether evaluating it makes a new constructor.
fn is_new(constructor: &ExtensionConstructor) -> bool {
    matches!(constructor, ExtensionConstructor::Declare(_))
}
