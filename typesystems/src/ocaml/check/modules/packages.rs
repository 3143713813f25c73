//! First-class modules. The type `(module S with type t = u)` is a constructor whose arguments are the `u`.

use std::rc::Rc;

use super::super::Checker;
use super::super::terms::hints::Decider;
use super::super::terms::patterns::{Bindable, Variable};
use super::constraints::Replacement;
use super::scope::Entity;
use crate::engine::graph::{Head, Level, Mismatch, Node, Place, Type};
use crate::ocaml::Space;
use crate::ocaml::error::{ErrorKind, Reason, Rule};
use crate::ocaml::model::path::{Meaning, Path, PathKind};
use crate::ocaml::model::signature::{Declaration, Kind, ModuleType};
use crate::ocaml::syntax::{Expression, LongName, Module, ModulePath, Word};
use crate::text::{Span, Symbol};

/// The type of a first-class module, taken apart.
struct Package {
    module_type: Path,
    /// Each constrained type, as the words of its path, with what it equals.
    constraints: Vec<(Vec<Word>, Type)>,
}

impl Checker<'_> {
    fn as_package(&mut self, node: Node, span: Span) -> Option<Package> {
        let Head::Apply(path) = node.head else { return None };
        let PathKind::Package(module_type, names) = self.tables.paths[path].kind else { return None };
        let names = self.text(names).to_owned();
        let words = |name: &str| {
            name.split('.').map(|word| Word { symbol: self.tables.symbols.get_or_intern(word), span }).collect()
        };
        let constraints =
            names.split_whitespace().map(words).zip(self.engine.graph.parts(node).iter().copied()).collect();
        Some(Package { module_type, constraints })
    }

    /// The package that a type must be known to be.
    fn known_package(&mut self, ty: Type, span: Span) -> Option<Package> {
        self.learn(ty, span);
        let node = self.deciding(ty, span, Decider::Expected);
        let package = self.as_package(node, span);
        if package.is_none() {
            let [ty] = self.describe([ty]);
            self.report(span, ErrorKind::UnknownPackage(ty));
        }
        package
    }

    /// The path of the type that some words lead to within a module.
    fn type_within(&mut self, module: Path, words: &[Word]) -> Path {
        let space = |position: usize| if position + 1 == words.len() { Space::Type } else { Space::Module };
        words
            .iter()
            .enumerate()
            .fold(module, |outer, (position, word)| self.tables.paths.member(outer, space(position), word.symbol))
    }

    /// `(module M)`
    pub(crate) fn pack(&mut self, module: &Module, span: Span, expected: Type) {
        let (package, level) = (self.known_package(expected, span), self.engine.level);
        let context = self.local_context(None);
        self.in_context(context, |this| {
            let typed = this.module(module);
            let Some(package) = package else { return };
            let path = this.path_for(&typed, module);
            this.require_match(path, &ModuleType::Named(package.module_type), module.span);
            for (words, ty) in package.constraints {
                let own = this.type_within(path, &words);
                let found = this.apply(own, &[], span);
                this.expect(span, ty, found, Reason::Context);
            }
        });
        self.engine.level = level;
    }

    /// The type of the module in a package, whose constraints must be fully known.
    fn contents(&mut self, package: &Package, span: Span) -> ModuleType {
        package.constraints.iter().fold(ModuleType::Named(package.module_type), |module_type, (words, ty)| {
            let manifest = Some(self.freeze(*ty, Level::MAX, span));
            let declaration = self.declarations.push(Rc::new(Declaration { manifest, ..Declaration::opaque(0) }));
            self.replace_item(&module_type, words, &Replacement::Type(declaration), false, span)
        })
    }

    fn unpacked(&mut self, ty: Type, span: Span) -> ModuleType {
        let Some(package) = self.known_package(ty, span) else { return ModuleType::Broken };
        if self.has_free_variable(ty) {
            self.solve(span);
        }
        if self.has_free_variable(ty) {
            let [ty] = self.describe([ty]);
            self.report(span, ErrorKind::UnknownPackage(ty));
        }
        self.contents(&package, span)
    }

    /// `(val expression)`
    pub(super) fn unpack(&mut self, expression: &Expression) -> ModuleType {
        if self.attempt.in_expression {
            let ty = self.infer(expression);
            return self.unpacked(ty, expression.span);
        }
        self.as_item(expression.span, |this| {
            let ty = this.infer(expression);
            this.unpacked(ty, expression.span)
        })
    }

    /// The pattern `(module name)`. The module lives at `level`, if a module may stand here.
    pub(crate) fn unpack_pattern(&mut self, name: Option<Word>, span: Span, expected: Type, level: Option<Level>) {
        let Some(word) = name else {
            self.known_package(expected, span);
            return;
        };
        if level.is_none() {
            self.report(span, ErrorKind::Malformed(Rule::ExistentialPlace));
        }
        let ty = self.unpacked(expected, span);
        let module = self.tables.paths.local(Some(word.symbol), level.unwrap_or(self.engine.level));
        self.tables.paths.define(module, Meaning::Module(ty));
        self.attempt
            .patterns
            .variables
            .push(Variable { word, meaning: Bindable::Other(Space::Module, Entity::Module(module)) });
    }

    /// A constraint of a package names a type without parameters.
    pub(crate) fn check_package_constraint(&mut self, module_type: Path, name: &LongName) {
        if self.modules.is_reading_unit() || self.modules.derived.is_some() {
            return;
        }
        let (mut words, mut outer) = (vec![name.last], name.module);
        while let Some(&(ModulePath::Name(word) | ModulePath::Member(_, word))) = outer {
            words.push(word);
            outer = if let Some(&ModulePath::Member(further, _)) = outer { Some(further) } else { None };
        }
        words.reverse();
        let module = self.unnamed(ModuleType::Named(module_type));
        let path = self.type_within(module, &words);
        match self.declaration(path).map(|id| self.declarations[id].clone()) {
            Some(it) if it.arity() > 0 => {
                self.report(name.span(), ErrorKind::TypeArity { expected: it.arity(), found: 0 })
            }
            Some(it) if it.manifest.is_some() || !matches!(it.kind, Kind::Abstract) => {
                self.report(name.span(), ErrorKind::Malformed(Rule::PackageConstraint))
            }
            Some(_) => {}
            None => {
                let any = self.declarations.push(Rc::new(Declaration::opaque(0)));
                // This reports the word that is missing.
                self.replace_item(&ModuleType::Named(module_type), &words, &Replacement::Type(any), false, name.span());
            }
        }
    }

    pub(crate) fn are_packages(&self, mismatch: Mismatch) -> bool {
        let is_package = |node: Node| matches!(node.head, Head::Apply(path) if matches!(self.tables.paths[path].kind, PathKind::Package(..)));
        matches!(mismatch, Mismatch::Heads((_, left), (_, right)) if is_package(left) && is_package(right))
    }

    /// Unifies two types in which two names for one module type meet. Says whether that works.
    pub(crate) fn unify_through_packages(&mut self, expected: Type, found: Type) -> bool {
        let (mut equations, span) = (vec![(expected, found)], Span::default());
        loop {
            let (left, right) = match self.engine.graph.unify_all(&mut equations, Place::NONE) {
                Ok(()) => return true,
                Err(Mismatch::Heads((_, left), (_, right))) => (left, right),
                Err(_) => return false,
            };
            let Some((one, other)) = self.as_package(left, span).zip(self.as_package(right, span)) else {
                return false;
            };
            let Some(one_type) = self.completed(&one, &other, &mut equations) else { return false };
            let Some(other_type) = self.completed(&other, &one, &mut equations) else { return false };
            if !self.are_equivalent(&one_type, &other_type) {
                return false;
            }
        }
    }

    /// The module type of a package, with those of its constraints that the `other` has in its module type instead.
    /// Each constraint must equal what the other says, and those equations go to `equations`.
    fn completed(&mut self, own: &Package, other: &Package, equations: &mut Vec<(Type, Type)>) -> Option<ModuleType> {
        let (mut constraints, span) = (Vec::new(), Span::default());
        for (words, ty) in &own.constraints {
            let symbols = |words: &[Word]| -> Vec<Symbol> { words.iter().map(|word| word.symbol).collect() };
            if let Some(shared) = other.constraints.iter().find(|it| symbols(&it.0) == symbols(words)) {
                equations.push((*ty, shared.1));
                continue;
            }
            let module = self.unnamed(ModuleType::Named(other.module_type));
            let path = self.type_within(module, words);
            let declaration = self.declaration(path).map(|id| &self.declarations[id])?;
            if declaration.arity() > 0 || declaration.manifest.is_none() || declaration.is_private {
                return None;
            }
            let defined = self.apply(path, &[], span);
            equations.push((*ty, defined));
            constraints.push((words.clone(), defined));
        }
        Some(self.contents(&Package { module_type: own.module_type, constraints }, span))
    }

    /// Whether a coercion leads from one package to another: it may forget equations, but no item.
    pub(crate) fn is_subpackage(&mut self, lower: Node, upper: Node, span: Span) -> bool {
        let Some((lower, upper)) = self.as_package(lower, span).zip(self.as_package(upper, span)) else { return false };
        let (found, specified) = (self.contents(&lower, span), self.contents(&upper, span));
        let module = self.unnamed(found.clone());
        self.have_same_layout(&found, &specified) && self.matches(module, &specified)
    }
}
