//! Gathers the items of a structure or a signature, and makes its module type.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::Checker;
use super::Context;
use super::scope::{Entity, Mark};
use crate::ocaml::Space;
use crate::ocaml::error::ErrorKind;
use crate::ocaml::model::path::{Meaning, Path};
use crate::ocaml::model::signature::{Declaration, DeclarationId, Item, ItemKind, ModuleType, Signature, Step};
use crate::ocaml::syntax::Word;
use crate::text::{Span, Symbol};

/// A structure or a signature whose items are being checked.
pub(super) struct Structure {
    /// Its name for itself.
    pub this: Path,
    pub is_signature: bool,
    /// Whether an error has kept it from including something, so that it may have any item.
    pub is_incomplete: bool,
    pub context: Context,
    pub items: Vec<Item>,
    /// All its names but those of values, which may repeat.
    names: FxHashMap<(Space, Symbol), Declared>,
    /// The paths that are in scope within it, and are no part of it.
    hidden: Vec<Path>,
    outside: Mark,
}

#[derive(Clone, Copy)]
struct Declared {
    span: Span,
    path: Option<Path>,
    /// Whether it comes from `include`, so that a later item may hide it.
    is_included: bool,
}

impl Checker<'_> {
    pub(super) fn open_structure(&mut self, is_signature: bool) {
        let context = self.modules.context;
        let this = self.tables.paths.local(None, context.scope);
        self.tables.paths[this].shown_as = context.shown_as;
        let (items, names, hidden, outside) = (Vec::new(), FxHashMap::default(), Vec::new(), self.scope.mark());
        self.modules.structures.push(Structure {
            this,
            is_signature,
            is_incomplete: false,
            context,
            items,
            names,
            hidden,
            outside,
        });
    }

    /// The innermost structure. Items are only checked within one.
    pub(super) fn structure(&mut self) -> &mut Structure {
        let innermost = self.modules.structures.len() - 1;
        &mut self.modules.structures[innermost]
    }

    /// Takes a name for an item. Gives whether an earlier item had it, which is then hidden.
    pub(crate) fn declare_name(&mut self, space: Space, word: Word, path: Option<Path>, is_included: bool) -> bool {
        let may_repeat = self.options.is_dialogue && self.modules.structures.len() == 1;
        let structure = self.structure();
        let Some(earlier) =
            structure.names.insert((space, word.symbol), Declared { span: word.span, path, is_included })
        else {
            return false;
        };
        structure.hidden.extend(earlier.path);
        if !earlier.is_included && !may_repeat {
            let noun = match space {
                Space::Type => "type",
                Space::Module => "module",
                Space::ModuleType => "module type",
                _ => "exception",
            };
            self.report(word.span, ErrorKind::Duplicate(noun, Some(earlier.span)));
        }
        true
    }

    /// The path of a new type, module or module type. One that hides another has a path of its own until the structure ends.
    pub(crate) fn declare_path(&mut self, space: Space, word: Word, is_included: bool) -> Path {
        let (this, scope) = (self.structure().this, self.modules.context.scope);
        let mut path = self.tables.paths.member(this, space, word.symbol);
        if self.structure().names.contains_key(&(space, word.symbol)) {
            let shown_as = std::mem::replace(&mut path, self.tables.paths.local(Some(word.symbol), scope));
            self.tables.paths[path].shown_as = Some(shown_as);
        }
        self.declare_name(space, word, Some(path), is_included);
        self.mark_born(path);
        self.choose(|it| _ = it.paths.insert(word.span, path));
        if space == Space::Type && !self.modules.is_reading_unit() {
            self.progress.declared_types.add(path, &mut self.tables);
        }
        path
    }

    pub(super) fn mark_born(&mut self, path: Path) {
        // A binder that nothing uses moves the clock on.
        let tick = self.tables.paths.local(None, 0);
        self.tables.paths[path].born = self.tables.paths[tick].born;
    }

    /// A path that is in scope in the rest of the structure, and is no part of it.
    pub(crate) fn hidden_path(&mut self, name: Option<Symbol>) -> Path {
        let path = self.tables.paths.local(name, self.modules.context.scope);
        self.structure().hidden.push(path);
        path
    }

    pub(crate) fn add_item(&mut self, word: Word, kind: ItemKind, group: Option<Path>) {
        let item = Item { name: word.symbol, location: self.location(word.span), kind, group, is_dropped: false };
        self.structure().items.push(item);
    }

    /// A name with the modules that hold it, as a message writes it.
    pub(crate) fn full_name(&mut self, name: Symbol) -> Symbol {
        let this = self.structure().this;
        let path = self.tables.paths.member(this, Space::Value, name);
        self.tables.symbols.get_or_intern(self.path_text(path))
    }

    /// Within a recursive module `M`, a new type `t` is the `M.t` that the other modules see.
    pub(crate) fn anchor_type(&mut self, path: Path, name: Symbol, id: DeclarationId) {
        let Some(anchor) = self.structure().context.anchor else { return };
        let (outside, declaration) =
            (self.tables.paths.member(anchor, Space::Type, name), self.declarations[id].clone());
        let is_specified =
            self.declaration(outside).is_some_and(|it| self.declarations[it].arity() == declaration.arity());
        if is_specified && declaration.manifest.is_none() {
            let manifest = Some(self.templates.applied(outside, declaration.arity()));
            let is_private = declaration.is_private && !declaration.positions.is_empty();
            let anchored = self.declarations.push(Rc::new(Declaration {
                manifest,
                is_private,
                ..Declaration::clone(&declaration)
            }));
            self.tables.paths.define(path, Meaning::Type(anchored));
            self.instances.forget_constants();
        }
    }

    /// `include`: the items of a signature become the current structure's.
    pub(super) fn include(&mut self, signature: &Signature, span: Span) {
        let mut replacements = vec![(signature.this, self.structure().this)];
        let mut paths = Vec::new();
        for item in signature.items.list.iter().filter(|item| !item.is_dropped) {
            let (space, word) = (item.kind.space(), Word { symbol: item.name, span });
            paths.push(match space {
                Space::Value => None,
                Space::Constructor => {
                    self.declare_name(space, word, None, true);
                    None
                }
                _ => Some(self.declare_path(space, word, true)),
            });
            if let Some(&Some(path)) = paths.last() {
                replacements.push((self.tables.paths.member(signature.this, space, item.name), path));
            }
        }
        let steps = signature.steps.iter().cloned().chain([Step::substitute(replacements)]).collect();
        let items = self.items_of(&Signature { this: signature.this, items: signature.items.clone(), steps });
        for (item, path) in items.iter().zip(&paths) {
            if let Some((path, meaning)) = path.zip(item.kind.meaning()) {
                self.tables.paths.define(path, meaning);
            }
        }
        let mut position = 0;
        for group in items.chunk_by(|one, next| one.group.is_some() && one.group == next.group) {
            for (item, &path) in group.iter().zip(&paths[position..]).rev() {
                self.bring_into_scope(item, path);
            }
            position += group.len();
        }
        // Two includes of one signature make two groups.
        let mut groups = FxHashMap::default();
        let regroup = |(item, path): (Item, Option<Path>)| Item {
            group: item.group.and_then(|old| *groups.entry(old).or_insert(path)),
            ..item
        };
        let items: Vec<Item> = items.into_iter().zip(paths).map(regroup).collect();
        self.structure().items.extend(items);
    }

    fn bring_into_scope(&mut self, item: &Item, path: Option<Path>) {
        let entity = match (&item.kind, path) {
            (&ItemKind::Value(value), _) => Entity::Value(value, None),
            (&ItemKind::Extension(owner, id), _) => return self.push_members(owner, id),
            (&ItemKind::Type(id), Some(path)) => {
                self.push_members(path, id);
                Entity::Type(path)
            }
            (ItemKind::Module(_), Some(path)) => Entity::Module(path),
            (_, Some(path)) => Entity::ModuleType(path),
            (_, None) => return,
        };
        self.scope.push(item.kind.space(), item.name, entity);
    }

    /// Ends the innermost structure, and gives its name for itself and its type.
    pub(super) fn close_structure(&mut self, span: Span) -> (Path, ModuleType) {
        let Some(Structure { this, mut items, names, hidden, outside, is_incomplete, .. }) =
            self.modules.structures.pop()
        else {
            return (self.modules.broken, ModuleType::Broken);
        };
        let has_repeated_name = self.scope.hides_any_since(outside);
        self.scope.leave(outside);
        let paths = names.iter().filter_map(|(&(space, name), declared)| Some((space, name, declared.path?)));
        self.choose(|it| _ = it.structures.insert(span, paths.collect()));
        if is_incomplete && (!self.modules.structures.is_empty() || self.modules.text.user.is_some()) {
            return (this, ModuleType::Broken);
        }
        if has_repeated_name {
            let mut seen = FxHashSet::with_capacity_and_hasher(items.len(), Default::default());
            items.reverse();
            items.retain(|item| seen.insert((item.kind.space(), item.name)));
            items.reverse();
        }
        let ty = ModuleType::signature(this, items);
        if hidden.is_empty() {
            return (this, ty);
        }
        let declared = names.into_iter().filter_map(|((space, name), declared)| Some((space, name, declared.path?)));
        if self.options.is_dialogue && self.modules.structures.is_empty() {
            self.modules.redefined =
                declared.filter(|it| it.0 == Space::Module).map(|(_, name, path)| (name, path)).collect();
            return (this, ty);
        }
        // Once the hidden paths are gone, each item that hides one can have the path of its name.
        let renamed: Vec<(Path, Path)> =
            declared.map(|(space, name, path)| (path, self.tables.paths.member(this, space, name))).collect();
        let visible = self.hide(&ty, &hidden, span);
        let renamed = self.after_step(&visible, &Step::substitute(renamed));
        // The paths through its old name keep their old meanings, so it needs a new one.
        let ModuleType::Signature(signature) = renamed else { return (this, renamed) };
        let new = self.tables.paths.local(None, self.tables.paths[this].scope);
        self.tables.paths[new].shown_as = self.tables.paths[this].shown_as;
        (new, ModuleType::Signature(self.renamed(&signature, new)))
    }
}
