//! Rewrites a module type so that it does not mention some paths that are going out of scope: the
//! unnamed argument of a functor, an item that a later one hides, one that `:=` removes.
//!
//! An abbreviation is replaced by what it stands for. A type that equals an abstract hidden one forgets
//! that, and so takes its place. With `Y` for the argument of `Set.Make (struct … end)`:
//!
//! ```text
//! type elt = Y.t              becomes   type elt = int
//! type t = Set.Make(Y).t      becomes   type t
//! ```

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::Checker;
use crate::ocaml::Space;
use crate::ocaml::error::ErrorKind;
use crate::ocaml::model::path::{Path, PathKind};
use crate::ocaml::model::signature::{Declaration, DeclarationId, Item, ItemKind, Kind, ModuleType, Step, Value};
use crate::ocaml::model::template::{Op, Template, Variant};
use crate::text::{Span, Symbol};

#[derive(Default)]
struct Hiding {
    hidden: FxHashSet<Path>,
    /// The abstract types that are hidden, each with the visible one that takes its place.
    heirs: Vec<(Path, Path)>,
    /// What each hidden abbreviation stands for, or `None` while that is being found.
    expansions: FxHashMap<Path, Option<Template>>,
    /// A hidden path that the current item cannot do without.
    needed: Option<Path>,
    /// The first item that has one.
    failure: Option<(Symbol, Path)>,
}

impl Checker<'_> {
    /// A module type that does not mention the `hidden` paths. An item that needs one is reported at `span`.
    pub(super) fn hide(&mut self, ty: &ModuleType, hidden: &[Path], span: Span) -> ModuleType {
        let mut hiding = Hiding { hidden: hidden.iter().copied().collect(), ..Hiding::default() };
        let ty = self.hide_in_module_type(ty, &mut hiding);
        if let Some((item, path)) = hiding.failure.or(hiding.needed.map(|path| (self.modules.underscore, path))) {
            self.report(span, ErrorKind::Nameless { item: self.text(item).to_owned(), mentions: self.path_text(path) });
        }
        ty
    }

    fn is_out_of_scope(&mut self, path: Path, hiding: &Hiding) -> bool {
        let work = &mut self.modules.work;
        let limit = self.modules.work_limit;
        self.tables.paths.any_within(path, &mut |inner, info| {
            *work += usize::from(matches!(info.kind, PathKind::Apply(..)));
            *work > limit || hiding.hidden.contains(&inner)
        })
    }

    fn hide_in_module_type(&mut self, ty: &ModuleType, hiding: &mut Hiding) -> ModuleType {
        self.modules.work += 1;
        if self.modules.is_out_of_work() {
            return ModuleType::Broken;
        }
        crate::deep(|| match *ty {
            ModuleType::Named(path) if self.is_out_of_scope(path, hiding) => {
                let normal = self.normal_module_type(path);
                if !self.is_out_of_scope(normal, hiding) {
                    return ModuleType::Named(normal);
                }
                match self.expand(ty) {
                    ModuleType::Named(path) => {
                        hiding.needed = Some(path);
                        ModuleType::Broken
                    }
                    definition => self.hide_in_module_type(&definition, hiding),
                }
            }
            ModuleType::Alias(path) if self.is_out_of_scope(path, hiding) => {
                let normal = self.normal_module(path);
                if !self.is_out_of_scope(normal, hiding) && self.tables.paths.is_aliasable(normal) {
                    return ModuleType::Alias(normal);
                }
                let declared = self.module_type(normal);
                let strengthened = self.strengthen(&declared, normal, false);
                self.hide_in_module_type(&strengthened, hiding)
            }
            ModuleType::Signature(ref signature) => {
                let mut items = self.items_of(signature);
                items.iter_mut().for_each(|item| self.hide_in_item(item, signature.this, hiding));
                ModuleType::signature(signature.this, items)
            }
            ModuleType::Functor(ref functor) => {
                let heirs = hiding.heirs.len();
                let parameter =
                    functor.parameter.as_ref().map(|(path, ty)| (*path, self.hide_in_module_type(ty, hiding)));
                hiding.heirs.truncate(heirs);
                let result = self.hide_in_module_type(&functor.result, hiding);
                hiding.heirs.truncate(heirs);
                ModuleType::functor(parameter, result)
            }
            _ => ty.clone(),
        })
    }

    fn hide_in_item(&mut self, item: &mut Item, this: Path, hiding: &mut Hiding) {
        let heirs = hiding.heirs.len();
        let rewrite = &mut |this: &mut Self, template: Template| this.with_heirs(template, hiding);
        match &mut item.kind {
            ItemKind::Value(value) => *value = self.map_value(*value, rewrite),
            ItemKind::Extension(owner, id) => {
                *id = self.map_declaration(*id, rewrite);
                let applied = self.templates.applied(*owner, self.declarations[*id].arity());
                let visible = self.with_heirs(applied, hiding);
                *owner = self.templates.head(visible).unwrap_or(*owner);
            }
            ItemKind::Type(id) => {
                let path = self.tables.paths.member(this, Space::Type, item.name);
                *id = self.hide_in_declaration(*id, path, hiding);
            }
            ItemKind::Module(ty) => {
                *ty = self.hide_in_module_type(ty, hiding);
                // From here on its types go by its name.
                if let ModuleType::Signature(inner) = ty {
                    let module = self.tables.paths.member(this, Space::Module, item.name);
                    if let Step::Substitute(outside) = Step::substitute([(inner.this, module)]) {
                        hiding.heirs[heirs..]
                            .iter_mut()
                            .for_each(|heir| heir.1 = self.substitute_path(heir.1, &outside));
                    }
                }
            }
            ItemKind::ModuleType(definition) => {
                *definition = definition.as_ref().map(|ty| self.hide_in_module_type(ty, hiding));
                hiding.heirs.truncate(heirs);
                if matches!(definition, Some(ModuleType::Broken)) && hiding.needed.take().is_some() {
                    *definition = None;
                }
            }
        }
        if let Some(needed) = hiding.needed.take() {
            hiding.failure.get_or_insert((item.name, needed));
            if let ItemKind::Value(id) = &mut item.kind {
                *id = self.values.push(Value { has_failed: true, ..self.values[*id] });
            }
        }
    }

    fn hide_in_declaration(&mut self, id: DeclarationId, path: Path, hiding: &mut Hiding) -> DeclarationId {
        let old = self.declarations[id].clone();
        let mut manifest = old.manifest.map(|manifest| self.expand_hidden(manifest, hiding));
        let mut is_private = old.is_private;
        if let Some(expanded) = manifest
            && self.first_hidden(expanded, hiding).is_some()
        {
            if let Some(hidden) = self.templates.as_applied(expanded, old.arity())
                && !old.is_private_abbreviation()
            {
                hiding.heirs.push((hidden, path));
            }
            let is_abstract = matches!(old.kind, Kind::Abstract);
            manifest = if is_abstract { self.privately_visible(expanded, old.arity(), hiding) } else { None };
            is_private = if is_abstract { manifest.is_some() } else { is_private };
        }
        let body = old.map_body(&mut |template| self.with_heirs(template, hiding));
        self.declarations.push(Rc::new(Declaration { manifest, is_private, ..body }))
    }

    /// The visible type that a chain of hidden private abbreviations leads to.
    fn privately_visible(&mut self, mut template: Template, arity: usize, hiding: &mut Hiding) -> Option<Template> {
        while self.first_hidden(template, hiding).is_some() {
            self.modules.work += 1;
            let Some(path) = self.templates.as_applied(template, arity) else {
                // It may hold the hidden type itself, whose heir is being declared.
                let needed = hiding.needed.take();
                let visible = self.with_heirs(template, hiding);
                return std::mem::replace(&mut hiding.needed, needed).is_none().then_some(visible);
            };
            let id = self.declaration(path)?;
            let manifest = self.declarations[id].manifest.filter(|_| !self.modules.is_out_of_work())?;
            template = self.expand_hidden(manifest, hiding);
        }
        Some(template)
    }

    fn first_hidden(&mut self, template: Template, hiding: &Hiding) -> Option<Path> {
        template.range().find_map(|position| match self.templates.ops[position] {
            Op::Apply(path, _) => self.is_out_of_scope(path, hiding).then_some(path),
            _ => None,
        })
    }

    /// A template with its hidden abbreviations expanded, and its hidden abstract types replaced by their heirs.
    fn with_heirs(&mut self, template: Template, hiding: &mut Hiding) -> Template {
        if self.first_hidden(template, hiding).is_none() && !self.templates.has_cells(template) {
            return template;
        }
        let expanded = self.expand_hidden(template, hiding);
        let mut ops = self.templates.get(expanded).to_vec();
        for op in &mut ops {
            match op {
                Op::Cell(cell) => *cell = self.map_cell(*cell, &mut |this, content| this.with_heirs(content, hiding)),
                Op::Apply(path, _) if self.is_out_of_scope(*path, hiding) => {
                    match hiding.heirs.iter().find(|heir| heir.0 == *path) {
                        Some(heir) => *path = heir.1,
                        None => hiding.needed = Some(std::mem::replace(path, self.modules.broken)),
                    }
                }
                _ => {}
            }
        }
        if ops == self.templates.get(template) { template } else { self.templates.add(&ops) }
    }

    fn expand_hidden(&mut self, template: Template, hiding: &mut Hiding) -> Template {
        if self.first_hidden(template, hiding).is_none() {
            return template;
        }
        let mut next_variable = self.templates.variables(template).max().map_or(0, |last| last + 1);
        // `starts` holds where each type on the stack begins.
        let (mut ops, mut starts): (Vec<Op>, Vec<usize>) = (Vec::new(), Vec::new());
        for position in template.range() {
            let op = self.templates.ops[position];
            let arguments = starts.split_off(starts.len() - self.templates.arity(op));
            let start = arguments.first().copied().unwrap_or(ops.len());
            starts.push(start);
            let expansion = match op {
                Op::Apply(path, _) if self.is_out_of_scope(path, hiding) => {
                    self.expansion_of(path, arguments.len(), hiding)
                }
                _ => None,
            };
            match expansion {
                Some(expansion) if !self.modules.is_out_of_work() => {
                    let ends = arguments.iter().copied().skip(1).chain([ops.len()]);
                    let arguments: Vec<Vec<Op>> =
                        arguments.iter().zip(ends).map(|(&start, end)| ops[start..end].to_vec()).collect();
                    ops.truncate(start);
                    self.inline(expansion, &arguments, &mut next_variable, &mut ops);
                    self.modules.work += (ops.len() - start) / 4;
                }
                _ => ops.push(op),
            }
        }
        self.templates.add(&ops)
    }

    /// Appends a template with `arguments` for its parameters, and new numbers for its other variables.
    fn inline(&mut self, template: Template, arguments: &[Vec<Op>], next_variable: &mut u32, out: &mut Vec<Op>) {
        let (first, arity) = (*next_variable, arguments.len() as u32);
        let mut renumber = |number: u32| {
            *next_variable = (*next_variable).max(first + number + 1);
            first + number
        };
        for position in template.range() {
            match self.templates.ops[position] {
                Op::Variable(number) if number < arity => out.extend(&arguments[number as usize]),
                Op::Variable(number) => out.push(Op::Variable(renumber(number))),
                Op::Name(number) => out.push(Op::Name(renumber(number))),
                Op::Variant(id) => {
                    let variant = self.templates.variants[id].clone();
                    out.push(Op::Variant(
                        self.templates
                            .variants
                            .push(Variant { identity: variant.identity.map(&mut renumber), ..variant }),
                    ));
                }
                op => out.push(op),
            }
        }
    }

    /// What a hidden type stands for, as far as that can be said. `None` if it is abstract.
    fn expansion_of(&mut self, path: Path, arity: usize, hiding: &mut Hiding) -> Option<Template> {
        if let Some(&known) = hiding.expansions.get(&path) {
            return known;
        }
        hiding.expansions.insert(path, None);
        let normal = if hiding.hidden.contains(&path) { path } else { self.with_normal_parts(path) };
        let step = if normal != path {
            self.templates.applied(normal, arity)
        } else {
            let id = self.declaration(path)?;
            let declaration = &self.declarations[id];
            declaration.manifest.filter(|_| !declaration.is_private_abbreviation())?
        };
        let expansion = crate::deep(|| self.expand_hidden(step, hiding));
        hiding.expansions.insert(path, Some(expansion));
        Some(expansion)
    }
}
