//! Substitution and strengthening. On a signature each is only noted as a step, and is taken on each
//! item that is asked for.

use std::rc::Rc;

use smallvec::SmallVec;

use super::super::Checker;
use crate::engine::graph::GROUND;

use crate::ocaml::model::path::{Path, PathKind};
use crate::ocaml::model::signature::{
    Declaration, DeclarationId, Item, ItemKind, ModuleType, Signature, Step, Substitution, Value, ValueId,
};
use crate::ocaml::model::template::{Cell, CellId, Op, Template};

impl Checker<'_> {
    /// An item of a signature, with all the signature's steps taken.
    pub(crate) fn item_at(&mut self, signature: &Signature, position: usize) -> Item {
        let mut item = signature.items.list[position].clone();
        self.complete(&item.kind);
        self.modules.work += 1 + signature.steps.len();
        if let ItemKind::Value(id) = item.kind {
            item.kind = ItemKind::Value(self.value_after(id, &signature.steps));
            return item;
        }
        // Consecutive substitutions are made at once, so that they cost one copy.
        for steps in signature.steps.chunk_by(|one, next| one.substitution().and(next.substitution()).is_some()) {
            let rewrite = &mut |this: &mut Self, template| this.substitute(template, steps);
            item.kind = match (&steps[0], &item.kind) {
                (&Step::Strengthen { module, aliases }, _) => self.strengthen_item(&item, module, aliases),
                (_, ItemKind::Module(ty)) => ItemKind::Module(self.after_steps(ty, steps)),
                (_, ItemKind::ModuleType(ty)) => {
                    ItemKind::ModuleType(ty.as_ref().map(|ty| self.after_steps(ty, steps)))
                }
                (Step::AsOcaml, _) | (_, ItemKind::Value(_)) => continue,
                (_, &ItemKind::Type(id)) => ItemKind::Type(self.map_declaration(id, rewrite)),
                (_, &ItemKind::Extension(owner, id)) => {
                    let id = self.map_declaration(id, rewrite);
                    ItemKind::Extension(self.path_after(owner, steps), id)
                }
            };
        }
        item
    }

    fn value_after(&mut self, mut id: ValueId, steps: &[Step]) -> ValueId {
        if let Some(scheme) = self.values[id].ocaml_scheme
            && steps.iter().any(|step| matches!(step, Step::AsOcaml))
        {
            id = self.values.push(Value { scheme, ocaml_scheme: None, ..self.values[id] });
        }
        if steps.is_empty() { id } else { self.map_value(id, &mut |this, scheme| this.substitute(scheme, steps)) }
    }

    /// A module type after some steps. A signature only notes them.
    fn after_steps(&mut self, ty: &ModuleType, steps: &[Step]) -> ModuleType {
        let ModuleType::Signature(signature) = ty else {
            return steps.iter().fold(ty.clone(), |ty, step| self.after_step(&ty, step));
        };
        self.modules.work += signature.steps.len();
        if self.modules.is_out_of_work() {
            return ModuleType::Broken;
        }
        let steps = [&signature.steps, steps].concat();
        ModuleType::Signature(Rc::new(Signature { this: signature.this, items: signature.items.clone(), steps }))
    }

    /// All the items of a signature, less those that are no part of it.
    pub(crate) fn items_of(&mut self, signature: &Signature) -> Vec<Item> {
        if self.modules.is_out_of_work() {
            return Vec::new();
        }
        let positions = (0..signature.items.list.len()).filter(|&position| !signature.items.list[position].is_dropped);
        positions.map(|position| self.item_at(signature, position)).collect()
    }

    /// A signature with another name for itself.
    pub(super) fn renamed(&mut self, signature: &Signature, this: Path) -> Rc<Signature> {
        let steps = signature.steps.iter().cloned().chain([Step::substitute([(signature.this, this)])]).collect();
        self.modules.work += signature.steps.len();
        Rc::new(Signature { this, items: signature.items.clone(), steps })
    }

    pub(super) fn after_step(&mut self, ty: &ModuleType, step: &Step) -> ModuleType {
        match (ty, step) {
            (_, &Step::Strengthen { module, aliases }) => self.strengthen(ty, module, aliases),
            (&ModuleType::Named(path), Step::Substitute(substitution)) => {
                ModuleType::Named(self.substitute_path(path, substitution))
            }
            (&ModuleType::Alias(path), Step::Substitute(substitution)) => {
                ModuleType::Alias(self.substitute_path(path, substitution))
            }
            (ModuleType::Signature(_), _) => self.after_steps(ty, std::slice::from_ref(step)),
            (ModuleType::Functor(functor), _) => crate::deep(|| {
                self.modules.work += 1;
                if self.modules.is_out_of_work() {
                    return ModuleType::Broken;
                }
                let parameter = functor.parameter.as_ref().map(|(path, ty)| (*path, self.after_step(ty, step)));
                ModuleType::functor(parameter, self.after_step(&functor.result, step))
            }),
            _ => ty.clone(),
        }
    }

    /// The type of a module that says of each abstract type which one it is: `type t` becomes `type t = M.t`.
    /// With `aliases`, `module N : S` becomes `module N = M.N`.
    pub(super) fn strengthen(&mut self, ty: &ModuleType, module: Path, aliases: bool) -> ModuleType {
        if let ModuleType::Alias(_) = ty {
            return ty.clone();
        }
        match self.expand(ty) {
            ModuleType::Signature(signature) => {
                // The signature may now end up within itself, or beside its module, so it needs a name of its own.
                let this = self.tables.paths.local(None, GROUND);
                let renamed = self.renamed(&signature, this);
                let aliases = aliases && self.tables.paths.is_aliasable(module);
                self.after_steps(&ModuleType::Signature(renamed), &[Step::Strengthen { module, aliases }])
            }
            ModuleType::Functor(functor) => {
                let Some((old, parameter_type)) = &functor.parameter else { return ty.clone() };
                let parameter = self.parameter_like(*old, parameter_type);
                let result = self.after_step(&functor.result, &Step::substitute([(*old, parameter)]));
                let applied = self.tables.paths.intern(PathKind::Apply(module, parameter));
                let result = crate::deep(|| self.strengthen(&result, applied, false));
                ModuleType::functor(Some((parameter, parameter_type.clone())), result)
            }
            ModuleType::Broken if matches!(ty, ModuleType::Named(_)) => ty.clone(),
            other => other,
        }
    }

    fn strengthen_item(&mut self, item: &Item, module: Path, aliases: bool) -> ItemKind {
        if matches!(item.kind, ItemKind::Value(_) | ItemKind::Extension(..)) {
            return item.kind.clone();
        }
        let path = self.tables.paths.member(module, item.kind.space(), item.name);
        match &item.kind {
            ItemKind::Type(id) => {
                let declaration = &self.declarations[*id];
                if declaration.manifest.is_some() && !declaration.is_private_abbreviation() {
                    return ItemKind::Type(*id);
                }
                let manifest = Some(self.templates.applied(path, declaration.arity()));
                let is_private = declaration.is_private && !declaration.is_private_abbreviation();
                let strengthened = Declaration { manifest, is_private, ..Declaration::clone(declaration) };
                ItemKind::Type(self.declarations.push(Rc::new(strengthened)))
            }
            ItemKind::Module(ModuleType::Alias(_)) => item.kind.clone(),
            ItemKind::Module(_) if aliases => ItemKind::Module(ModuleType::Alias(path)),
            // A name that only its own signature binds has a meaning only through the module.
            ItemKind::Module(ty) => {
                let ty = if self.is_opaque(ty) {
                    self.declared_without_alias(path).unwrap_or(ty.clone())
                } else {
                    ty.clone()
                };
                ItemKind::Module(self.strengthen(&ty, path, false))
            }
            // A recursive module's definition of a module type differs from one unrolling to the next.
            ItemKind::ModuleType(Some(_)) if !aliases => item.kind.clone(),
            _ => ItemKind::ModuleType(Some(ModuleType::Named(path))),
        }
    }

    /// Whether a module type is or gives a name whose definition cannot be found.
    fn is_opaque(&mut self, mut ty: &ModuleType) -> bool {
        while let ModuleType::Functor(functor) = ty {
            ty = &functor.result;
        }
        matches!(ty, ModuleType::Named(_))
    }

    fn declared_without_alias(&mut self, module: Path) -> Option<ModuleType> {
        Some(self.module_type(module)).filter(|ty| !matches!(ty, ModuleType::Broken | ModuleType::Alias(_)))
    }

    #[inline]
    pub(super) fn substitute_path(&mut self, path: Path, substitution: &Substitution) -> Path {
        let may_change = path >= substitution.least && self.tables.paths[path].bits & substitution.bits != 0;
        if may_change { self.substitute_parts(path, substitution) } else { path }
    }

    fn substitute_parts(&mut self, path: Path, substitution: &Substitution) -> Path {
        if let Some(&replacement) = substitution.replacements.get(&path) {
            return replacement;
        }
        let old = self.tables.paths[path].kind;
        let new = match old {
            PathKind::Member(module, space, name) => {
                PathKind::Member(crate::deep(|| self.substitute_path(module, substitution)), space, name)
            }
            PathKind::Package(module_type, names) => {
                PathKind::Package(self.substitute_path(module_type, substitution), names)
            }
            PathKind::Apply(functor, argument) if !self.modules.is_out_of_work() => {
                self.modules.work += 1;
                let [functor, argument] =
                    [functor, argument].map(|part| crate::deep(|| self.substitute_path(part, substitution)));
                PathKind::Apply(functor, argument)
            }
            _ => return path,
        };
        if new == old { path } else { self.tables.paths.intern(new) }
    }

    /// A path after each substitution among some steps.
    fn path_after(&mut self, path: Path, steps: &[Step]) -> Path {
        steps.iter().filter_map(Step::substitution).fold(path, |path, it| self.substitute_path(path, it))
    }

    /// A template after each substitution among some steps.
    fn substitute(&mut self, template: Template, steps: &[Step]) -> Template {
        let Some(least) = steps.iter().filter_map(Step::substitution).map(|it| it.least).min() else { return template };
        let mut changed: Option<SmallVec<[Op; 32]>> = None;
        self.modules.work += template.range().len() / 16 * steps.len();
        for (offset, position) in template.range().enumerate() {
            let old = self.templates.ops[position];
            let new = match old {
                Op::Apply(path, arity) if path >= least => Op::Apply(self.path_after(path, steps), arity),
                Op::Cell(cell) => Op::Cell(self.map_cell(cell, &mut |this, content| this.substitute(content, steps))),
                _ => continue,
            };
            if new != old {
                changed.get_or_insert_with(|| SmallVec::from_slice(self.templates.get(template)))[offset] = new;
            }
        }
        changed.map_or(template, |ops| self.templates.add(&ops))
    }

    /// A cell with its content rewritten. One that is a variable, or that does not change, stays the same cell.
    pub(super) fn map_cell(
        &mut self,
        cell: CellId,
        rewrite: &mut dyn FnMut(&mut Self, Template) -> Template,
    ) -> CellId {
        self.modules.work += 1;
        if self.modules.is_out_of_work() || self.modules.rewriting.contains(&cell) {
            return cell;
        }
        let Some(content) = self.cell_content(cell) else { return cell };
        self.modules.rewriting.push(cell);
        let rewritten = crate::deep(|| rewrite(self, content));
        self.modules.rewriting.pop();
        if rewritten == content {
            return cell;
        }
        let copy =
            Cell { node: None, content: Some(rewritten), born: self.tables.paths.now(), ..self.templates.cells[cell] };
        self.templates.cells.push(copy)
    }

    pub(super) fn map_value(
        &mut self,
        id: ValueId,
        rewrite: &mut dyn FnMut(&mut Self, Template) -> Template,
    ) -> ValueId {
        let old = self.values[id];
        let (scheme, ocaml_scheme) = (rewrite(self, old.scheme), old.ocaml_scheme.map(|scheme| rewrite(self, scheme)));
        if (scheme, ocaml_scheme) == (old.scheme, old.ocaml_scheme) {
            id
        } else {
            self.values.push(Value { scheme, ocaml_scheme, ..old })
        }
    }

    pub(super) fn map_declaration(
        &mut self,
        id: DeclarationId,
        rewrite: &mut dyn FnMut(&mut Self, Template) -> Template,
    ) -> DeclarationId {
        let (old, mut has_changed) = (self.declarations[id].clone(), false);
        self.modules.work += old.positions.len() / 4;
        let mut replace = |template: Template| {
            let rewritten = rewrite(self, template);
            has_changed |= rewritten != template;
            rewritten
        };
        let new = Declaration { manifest: old.manifest.map(&mut replace), ..old.map_body(&mut replace) };
        if has_changed { self.declarations.push(Rc::new(new)) } else { id }
    }
}
