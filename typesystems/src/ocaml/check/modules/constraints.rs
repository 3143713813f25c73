//! `S with type t = u`, and its kin for modules and module types.

use std::rc::Rc;

use super::super::Checker;
use crate::ocaml::Space;
use crate::ocaml::error::{ErrorKind, Misuse, Rule, Unbound};
use crate::ocaml::model::path::{Meaning, Path};
use crate::ocaml::model::signature::{Declaration, DeclarationId, ItemKind, Kind, ModuleType, Step};
use crate::ocaml::syntax::{With, WithKind, Word};
use crate::text::Span;

/// What a constraint makes of an item. It mentions nothing of the signature itself.
#[derive(Clone)]
pub(super) enum Replacement {
    Type(DeclarationId),
    Module(Path),
    ModuleType(ModuleType),
}

impl Replacement {
    fn space(&self) -> Space {
        match self {
            Replacement::Type(_) => Space::Type,
            Replacement::Module(_) => Space::Module,
            Replacement::ModuleType(_) => Space::ModuleType,
        }
    }
}

impl Checker<'_> {
    pub(super) fn constrain(&mut self, ty: &ModuleType, constraint: &With, span: Span) -> ModuleType {
        let replacement = match constraint.kind {
            _ if self.modules.approximates => return ty.clone(),
            WithKind::Type(written) => {
                let (declaration, doubts) = self.declaration_of(written, None);
                self.settle_doubts(&declaration, doubts, written.name.span);
                let id = self.declarations.push(Rc::new(declaration));
                self.infer_variances(std::slice::from_ref(written), &[id]);
                Replacement::Type(id)
            }
            WithKind::Module(path) => match self.resolve_module(path) {
                Some(module) => Replacement::Module(module),
                None => return ModuleType::Broken,
            },
            WithKind::ModuleType(written) => Replacement::ModuleType(self.written_module_type(written)),
        };
        self.replace_item(ty, constraint.item, &replacement, constraint.is_destructive, span)
    }

    /// A signature in which the item that `words` lead to is replaced, or removed if `is_destructive`.
    pub(super) fn replace_item(
        &mut self,
        ty: &ModuleType,
        words: &[Word],
        replacement: &Replacement,
        is_destructive: bool,
        span: Span,
    ) -> ModuleType {
        let signature = match self.expand(ty) {
            ModuleType::Signature(signature) => signature,
            ModuleType::Broken => return ModuleType::Broken,
            _ => {
                self.report(span, ErrorKind::ModuleMisused(Misuse::NotAStructure));
                return ModuleType::Broken;
            }
        };
        let this = self.tables.paths.local(None, self.modules.context.scope);
        let renamed = self.renamed(&signature, this);
        let mut items = self.items_of(&renamed);
        let [word, inner @ ..] = words else { return ty.clone() };
        let space = if inner.is_empty() { replacement.space() } else { Space::Module };
        let Some(position) = items.iter().position(|item| item.name == word.symbol && item.kind.space() == space)
        else {
            let candidates = items
                .iter()
                .filter(|item| item.kind.space() == space)
                .map(|item| self.text(item.name).to_owned())
                .collect();
            let unbound = Unbound { space, name: word.span, candidates, defining: None, is_value_in_lower_case: false };
            self.report(word.span, ErrorKind::Unbound(Box::new(unbound)));
            return ModuleType::Broken;
        };
        let old = items[position].clone();
        items[position].kind = match (&old.kind, replacement) {
            (ItemKind::Module(module_type), _) if !inner.is_empty() => {
                // The inner signature may mention the items before it.
                self.tables.paths.define(this, Meaning::Module(ModuleType::Signature(renamed)));
                let module_type =
                    if let ModuleType::Alias(_) = module_type { self.expand(module_type) } else { module_type.clone() };
                ItemKind::Module(crate::deep(|| {
                    self.replace_item(&module_type, inner, replacement, is_destructive, span)
                }))
            }
            (&ItemKind::Type(old), &Replacement::Type(new)) => ItemKind::Type(self.constrained_type(old, new)),
            (ItemKind::Module(ModuleType::Alias(_)), Replacement::Module(_)) => old.kind.clone(),
            (_, &Replacement::Module(module)) => {
                let normal = self.normal_module(module);
                let declared = self.module_type(normal);
                ItemKind::Module(self.strengthen(&declared, module, false))
            }
            (_, Replacement::ModuleType(definition)) => ItemKind::ModuleType(Some(definition.clone())),
            (_, Replacement::Type(_)) => old.kind.clone(),
        };
        items[position].location = if inner.is_empty() { self.location(word.span) } else { old.location };
        let mut constrained = ModuleType::signature(this, items.clone());
        if inner.is_empty() {
            self.tables.paths.define(this, Meaning::Module(constrained.clone()));
            if !self.modules.is_reading_unit() {
                self.require_item(this, &old, word.span);
                if let ItemKind::Type(id) = items[position].kind {
                    self.check_repeated_definition(&self.declarations[id].clone(), *word);
                }
            }
        }
        if !is_destructive {
            return constrained;
        }
        if inner.is_empty() {
            items.remove(position);
            constrained = ModuleType::signature(this, items);
        } else {
            let changed = self.tables.paths.member(this, Space::Module, word.symbol);
            if items.iter().any(|item| matches!(item.kind, ItemKind::Module(ModuleType::Alias(it)) if it == changed)) {
                self.report(word.span, ErrorKind::Malformed(Rule::AliasedModule));
            }
        }
        self.without_item(&constrained, this, words, replacement, span)
    }

    /// A type keeps its constructors or fields, which its new manifest must then have too.
    fn constrained_type(&mut self, old: DeclarationId, new: DeclarationId) -> DeclarationId {
        let (old, written) = (self.declarations[old].clone(), self.declarations[new].clone());
        if old.arity() != written.arity() || (matches!(old.kind, Kind::Abstract) && old.constraints.is_empty()) {
            return new;
        }
        let mut merged = Declaration { manifest: written.manifest, ..Declaration::clone(&old) };
        if matches!(old.kind, Kind::Abstract) {
            (merged.is_private, merged.variances) = (written.is_private, written.variances.clone());
        }
        self.declarations.push(Rc::new(merged))
    }

    /// Puts the replacement wherever a signature mentions the item that `words` led to.
    fn without_item(
        &mut self,
        ty: &ModuleType,
        this: Path,
        words: &[Word],
        replacement: &Replacement,
        span: Span,
    ) -> ModuleType {
        let mut path = this;
        for (position, word) in words.iter().enumerate() {
            let space = if position + 1 == words.len() { replacement.space() } else { Space::Module };
            path = self.tables.paths.member(path, space, word.symbol);
        }
        let meaning = match replacement {
            &Replacement::Module(module) => return self.after_step(ty, &Step::substitute([(path, module)])),
            &Replacement::ModuleType(ModuleType::Named(other)) => {
                return self.after_step(ty, &Step::substitute([(path, other)]));
            }
            Replacement::ModuleType(definition) => Meaning::ModuleType(Some(definition.clone())),
            &Replacement::Type(id) => Meaning::Type(id),
        };
        self.tables.paths.define(path, meaning);
        self.hide(ty, &[path], span)
    }
}
