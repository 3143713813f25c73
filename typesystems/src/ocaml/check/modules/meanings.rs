//! What a path means. Each answer is derived from the path's parts when it is first asked for, and kept.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::super::Checker;
use super::scope::Entity;
use crate::engine::graph::Traits;
use crate::ocaml::Space;
use crate::ocaml::model::path::{Form, Meaning, Path, PathKind};
use crate::ocaml::model::signature::{
    DeclarationId, Index, Item, ItemKind, Items, Member, ModuleType, Signature, Step,
};
use crate::text::Symbol;

/// A chain of names for one module type or one type is followed this far. A longer one is a cycle.
const LONGEST_CHAIN: usize = 100_000;

impl Checker<'_> {
    pub(super) fn index<'s>(&self, items: &'s Items) -> &'s Index {
        items.index.get_or_init(|| {
            let mut index = Index::with_capacity_and_hasher(items.list.len(), Default::default());
            let mut position = 0;
            // Of two types of one group with a constructor or label in common, the first is found first.
            for group in items.list.chunk_by(|one, next| one.group.is_some() && one.group == next.group) {
                for (offset, item) in group.iter().enumerate().rev() {
                    let mut add = |space: Space, name: Symbol| {
                        index.entry((space, name)).or_default().push((position + offset) as u32)
                    };
                    add(item.kind.space(), item.name);
                    if let ItemKind::Type(id) = item.kind {
                        let declaration = &self.declarations[id];
                        declaration.positions.keys().for_each(|&name| add(declaration.member_space(), name));
                    }
                }
                position += group.len();
            }
            index
        })
    }

    /// The item of a signature that binds a name.
    pub(super) fn item_named(&mut self, signature: &Signature, space: Space, name: Symbol) -> Option<Item> {
        let position = *self.index(&signature.items).get(&(space, name))?.last()?;
        Some(self.item_at(signature, position as usize))
    }

    fn note_derived(&mut self, path: Path, is_meaning: bool) {
        if let Some(derived) = &mut self.modules.derived {
            derived.push((path, is_meaning));
        }
    }

    fn meaning(&mut self, path: Path) -> Option<Meaning> {
        if let Some(meaning) = &self.tables.paths[path].meaning {
            return Some(meaning.clone());
        }
        let meaning = crate::deep(|| match self.tables.paths[path].kind {
            PathKind::Unit { name, is_library } => Some(Meaning::Module(self.read_unit(path, name, is_library))),
            PathKind::Member(module, space, name) => {
                let normal = self.normal_module(module);
                if normal != module {
                    let path = self.tables.paths.member(normal, space, name);
                    return self.meaning(path);
                }
                let signature = self.members(module)?;
                self.item_named(&signature, space, name)?.kind.meaning()
            }
            PathKind::Apply(functor, argument) => {
                let ModuleType::Functor(functor) = self.expanded_type(functor) else { return None };
                let step = Step::substitute([(functor.parameter.as_ref()?.0, argument)]);
                Some(Meaning::Module(self.after_step(&functor.result, &step)))
            }
            _ => None,
        })?;
        if !matches!(self.tables.paths[path].kind, PathKind::Unit { .. }) {
            self.note_derived(path, true);
        }
        Some(self.tables.paths[path].meaning.insert(meaning).clone())
    }

    #[inline]
    pub(crate) fn declaration(&mut self, path: Path) -> Option<DeclarationId> {
        if let Meaning::Type(declaration) = self.meaning(path)? { Some(declaration) } else { None }
    }

    /// The type that a module is declared with.
    pub(super) fn module_type(&mut self, module: Path) -> ModuleType {
        if let Some(Meaning::Module(ty)) = self.meaning(module) { ty } else { ModuleType::Broken }
    }

    /// The path of a module with no alias left in it.
    pub(crate) fn normal_module(&mut self, module: Path) -> Path {
        let info = &self.tables.paths[module];
        if let Form::Normal(normal) = info.form {
            return normal;
        }
        // The name of a structure that is still open has no meaning yet, and a unit is no alias.
        if matches!(info.kind, PathKind::Unit { .. })
            || (matches!(info.kind, PathKind::Local(_)) && info.meaning.is_none())
        {
            return module;
        }
        // An alias that leads back to itself ends here.
        self.tables.paths[module].form = Form::Normal(module);
        let normal = crate::deep(|| {
            let outer = self.with_normal_parts(module);
            if outer != module {
                return self.normal_module(outer);
            }
            if let ModuleType::Alias(target) = self.module_type(module) { self.normal_module(target) } else { module }
        });
        self.note_derived(module, false);
        self.tables.paths[module].form = Form::Normal(normal);
        normal
    }

    /// A path with no alias left in the paths within it.
    pub(crate) fn with_normal_parts(&mut self, path: Path) -> Path {
        let kind = match self.tables.paths[path].kind {
            PathKind::Member(module, space, name) => PathKind::Member(self.normal_module(module), space, name),
            PathKind::Apply(functor, argument) => {
                PathKind::Apply(self.normal_module(functor), self.normal_module(argument))
            }
            PathKind::Package(module_type, names) => PathKind::Package(self.normal_module_type(module_type), names),
            _ => return path,
        };
        if kind == self.tables.paths[path].kind { path } else { self.tables.paths.intern(kind) }
    }

    /// The last of a chain of names for one module type.
    pub(super) fn normal_module_type(&mut self, mut path: Path) -> Path {
        for _ in 0..LONGEST_CHAIN {
            match self.meaning(path) {
                Some(Meaning::ModuleType(Some(ModuleType::Named(next)))) => path = next,
                _ => break,
            }
        }
        self.with_normal_parts(path)
    }

    /// A module type with its name replaced by its definition. It stays a name if it is abstract.
    pub(super) fn expand(&mut self, ty: &ModuleType) -> ModuleType {
        match *ty {
            ModuleType::Named(path) => {
                let normal = self.normal_module_type(path);
                match self.meaning(normal) {
                    Some(Meaning::ModuleType(None)) => ModuleType::Named(normal),
                    Some(Meaning::ModuleType(Some(ModuleType::Named(_)))) => ModuleType::Broken,
                    Some(Meaning::ModuleType(Some(ModuleType::Alias(module)))) => {
                        crate::deep(|| self.expand(&ModuleType::Alias(module)))
                    }
                    Some(Meaning::ModuleType(Some(definition))) => definition,
                    _ => ModuleType::Broken,
                }
            }
            ModuleType::Alias(module) => {
                let ty = self.expanded_type(module);
                self.strengthen(&ty, module, true)
            }
            _ => ty.clone(),
        }
    }

    /// The type of a module, as a signature, a functor's type or an abstract name.
    pub(super) fn expanded_type(&mut self, module: Path) -> ModuleType {
        let normal = self.normal_module(module);
        match self.module_type(normal) {
            ModuleType::Alias(_) => ModuleType::Broken,
            ty => self.expand(&ty),
        }
    }

    /// The signature of a structure, with the structure's own path wherever it names itself.
    pub(crate) fn members(&mut self, module: Path) -> Option<Rc<Signature>> {
        let module = self.normal_module(module);
        if let Some(members) = &self.tables.paths[module].members {
            return Some(members.clone());
        }
        let ModuleType::Signature(mut signature) = self.expanded_type(module) else { return None };
        if signature.this != module {
            signature = self.renamed(&signature, module);
        }
        self.note_derived(module, false);
        Some(self.tables.paths[module].members.insert(signature).clone())
    }

    /// What `module.name` means.
    #[inline]
    pub(super) fn member(&mut self, module: Path, space: Space, name: Symbol) -> Option<Entity> {
        match self.modules.found.get(&(module, space, name)) {
            Some(&found) => found,
            None => self.first_lookup(module, space, name),
        }
    }

    fn first_lookup(&mut self, module: Path, space: Space, name: Symbol) -> Option<Entity> {
        let signature = self.members(module)?;
        let found = match space {
            _ if !self.index(&signature.items).contains_key(&(space, name)) => None,
            Space::Value => match self.item_named(&signature, space, name)?.kind {
                ItemKind::Value(value) => Some(Entity::Value(value, Some(module))),
                _ => None,
            },
            Space::Constructor | Space::Label => {
                self.members_named(module, space, name).first().copied().map(Entity::Member)
            }
            Space::Type => Some(Entity::Type(self.tables.paths.member(module, space, name))),
            Space::Module => Some(Entity::Module(self.tables.paths.member(module, space, name))),
            Space::ModuleType => Some(Entity::ModuleType(self.tables.paths.member(module, space, name))),
        };
        self.modules.found.insert((module, space, name), found);
        found
    }

    /// The constructors or labels of one name in a module, the latest first.
    pub(super) fn members_named(&mut self, module: Path, space: Space, name: Symbol) -> SmallVec<[Member; 2]> {
        let Some(signature) = self.members(module) else { return SmallVec::new() };
        let Some(positions) = self.index(&signature.items).get(&(space, name)) else { return SmallVec::new() };
        let member_at = |&position: &u32| {
            let item = &signature.items.list[position as usize];
            if let ItemKind::Type(_) = item.kind {
                let owner = self.tables.paths.member(signature.this, Space::Type, item.name);
                let declaration = self.declaration(owner)?;
                self.form(owner);
                return Some(Member {
                    owner,
                    declaration,
                    position: *self.declarations[declaration].positions.get(&name)?,
                });
            }
            let ItemKind::Extension(owner, declaration) = self.item_at(&signature, position as usize).kind else {
                return None;
            };
            Some(Member { owner, declaration, position: 0 })
        };
        positions.iter().rev().filter_map(member_at).collect()
    }

    pub(crate) fn member_names(&mut self, module: Path, space: Space) -> Vec<Symbol> {
        let Some(signature) = self.members(module) else { return Vec::new() };
        self.index(&signature.items).keys().filter(|key| key.0 == space).map(|key| key.1).collect()
    }

    /// How a type enters the graph. The graph learns of it here.
    #[inline]
    pub(crate) fn form(&mut self, path: Path) -> Form {
        if self.tables.paths[path].form == Form::Unresolved {
            self.tables.paths[path].form = self.first_form(path);
            self.note_derived(path, false);
        }
        self.tables.paths[path].form
    }

    fn first_form(&mut self, path: Path) -> Form {
        let normal = self.with_normal_parts(path);
        if normal != path {
            return self.form(normal);
        }
        let (scope, mut form, mut covariant, mut is_injective) =
            (self.tables.paths[path].scope, Form::Normal(path), 0, true);
        match self.tables.paths[path].kind {
            PathKind::Arrow(_) => covariant = 0b10,
            PathKind::Package(..) => {}
            // Formats are invariant, and their declaration is long to read.
            _ if path == self.modules.built_in.format => {}
            _ => {
                let Some(id) = self.declaration(path) else { return Form::Broken };
                let declaration = &self.declarations[id];
                for (index, variance) in declaration.variances.iter().enumerate().take(64) {
                    covariant |= u64::from(!variance.negative) << index;
                    is_injective &= variance.injective;
                }
                if declaration.manifest.is_some() || !declaration.constraints.is_empty() {
                    form = Form::Declared(path, id);
                }
                let is_plain = declaration.constraints.is_empty() && !declaration.is_private_abbreviation();
                let manifest = declaration.manifest.filter(|_| is_plain);
                // Another name for a type takes that type's form, so a chain of names is followed once.
                if let Some(original) = manifest.and_then(|it| self.templates.as_applied(it, declaration.arity())) {
                    self.tables.paths[path].form = form;
                    return crate::deep(|| self.form(original));
                }
            }
        }
        self.engine.graph.set_traits(path, Traits { scope, covariant, hides_arguments: !is_injective });
        form
    }

    /// The constructor of a datatype in the graph, whichever of its names this is.
    pub(crate) fn head_of(&mut self, mut path: Path) -> Option<Path> {
        for _ in 0..LONGEST_CHAIN {
            let (normal, declaration) = match self.form(path) {
                Form::Normal(normal) => return Some(normal),
                Form::Declared(normal, id) => (normal, &self.declarations[id]),
                Form::Unresolved | Form::Broken => return None,
            };
            match declaration.manifest.filter(|_| !declaration.is_private_abbreviation()) {
                Some(manifest) => path = self.templates.head(manifest)?,
                None => return Some(normal),
            }
        }
        None
    }

    pub(crate) fn same_head(&mut self, one: Path, other: Path) -> bool {
        self.head_of(one) == self.head_of(other)
    }

    /// Forgets all that has been derived since the log had this length, as a recursive module has a new type.
    pub(super) fn forget_derived(&mut self, since: usize) {
        for (path, is_meaning) in self.modules.derived.iter_mut().flat_map(|derived| derived.drain(since..)) {
            let info = &mut self.tables.paths[path];
            (info.form, info.members) = (Form::Unresolved, None);
            if is_meaning {
                info.meaning = None;
            }
        }
        self.modules.found = FxHashMap::default();
        self.instances.forget_constants();
    }
}
