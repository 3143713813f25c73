//! Compilation units: the file itself, and the interfaces that it names. Each is read when first needed.

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::super::{Checker, File, MOST_RESERVED};
use super::{Context, FORMAT_BASICS, Text, WORK_LIMIT};
use crate::System;
use crate::ocaml::error::{Error, ErrorKind};
use crate::ocaml::model::path::{Meaning, PREDEFINED, Path, PathKind, STDLIB};
use crate::ocaml::model::signature::{Item, ItemKind, ModuleType};
use crate::ocaml::syntax::{ModulePath, Word};
use crate::ocaml::{Interface, Space, Unit, UnitId};
use crate::text::{Span, Symbol};

/// What the checker knows of a project.
#[derive(Default)]
pub(crate) struct Project {
    /// The units that have been named, and the same the other way round.
    paths: FxHashMap<UnitId, Path>,
    ids: FxHashMap<Path, UnitId>,
    uses: Vec<(UnitId, Span)>,
}

impl Project {
    /// The project's unit that a path is, if it is one.
    pub fn id(&self, path: Path) -> Option<UnitId> {
        self.ids.get(&path).copied()
    }

    /// The units that have been named, in that order.
    pub fn named_units(&self) -> Vec<Path> {
        let mut units: Vec<Path> = self.ids.keys().copied().collect();
        units.sort_unstable();
        units
    }
}

impl Checker<'_> {
    pub(crate) fn start_file(&mut self, file: File) {
        let modules = &mut self.modules;
        (modules.work, modules.work_limit, modules.suggestions) = (0, WORK_LIMIT.0 + WORK_LIMIT.1 * file.bytes, 0);
        modules.structures.clear();
        modules.text = Text { user: file.unit, ..Text::default() };
        modules.project.uses = Vec::new();
        modules.context = Context { is_exported: true, ..Context::default() };
        self.scope.leave(self.scope.floor);
        self.scope.open(self.modules.predefined, true);
        self.scope.open(self.modules.stdlib, true);
        self.open_structure(file.is_interface);
        if file.unit.is_none() {
            self.structure().items.reserve(file.bytes.min(MOST_RESERVED) / 16);
        }
        self.open_by_flags();
    }

    pub(crate) fn finish_file(&mut self) -> (Path, ModuleType) {
        self.follow_module_rules();
        let span = self.structure().items.last().map_or(Span::default(), |item| item.location.span);
        let span = if self.structure().items.last().is_some_and(|item| item.location.unit.is_none()) {
            span
        } else {
            Span::default()
        };
        let (this, ty) = self.close_structure(span);
        self.tables.paths.define(this, Meaning::Module(ty.clone()));
        (this, ty)
    }

    /// Holds the file that has just been finished against the interface of its unit. An error has no place
    /// of its own, but those of its items.
    pub fn match_interface(&mut self) -> Vec<Error> {
        if let (Some((this, _)), Some(unit)) = (&self.progress.module, self.modules.text.user) {
            let (this, unit) = (*this, self.project_unit(unit));
            let specified = self.module_type(unit);
            self.follow_module_rules();
            self.require_match(this, &specified, Span::default());
            self.spend(0, Span::default());
            self.drop_graph();
        }
        std::mem::take(&mut self.progress.checked.errors)
    }

    /// Makes the `.mli` file that has just been finished the interface of its unit, so that it is not read again.
    /// Its items have no unit in their places, so an error that involves one is for a new checker to report.
    pub fn keep_interface(&mut self) {
        let (Some((this, ty)), Some(unit)) = (self.progress.module.clone(), self.modules.text.user) else { return };
        let unit = self.project_unit(unit);
        if self.tables.paths[unit].meaning.is_none() {
            self.tables.paths[this].shown_as = Some(unit);
            self.tables.paths.define(unit, Meaning::Module(ty));
        }
    }

    /// Checks the next files in another system. The units that have been read mean the same in all.
    pub fn use_system(&mut self, system: System) {
        self.options.settings.system = system;
        self.follow_module_rules();
    }

    /// The unit that a free module name means.
    pub(super) fn find_unit(&mut self, name: Symbol) -> Option<Path> {
        let in_project = match self.modules.text {
            _ if self.modules.is_trusted => None,
            Text { is_printed: true, .. } => UnitId::from_printed_name(self.text(name)),
            Text { user, .. } => self.units.find(user, self.text(name)),
        };
        match in_project {
            Some(unit) => Some(self.project_unit(unit)),
            None if self.modules.library.contains(&name) => {
                Some(self.tables.paths.intern(PathKind::Unit { name, is_library: true }))
            }
            None => None,
        }
    }

    fn project_unit(&mut self, unit: UnitId) -> Path {
        let project = &mut self.modules.project;
        *project.paths.entry(unit).or_insert_with(|| {
            let path = self.tables.paths.project_unit(self.tables.symbols.get_or_intern(self.units.name(unit)));
            project.ids.insert(path, unit);
            path
        })
    }

    /// Opens what the flags of the current text open.
    fn open_by_flags(&mut self) {
        let (Text { user: Some(user), is_printed: false, .. }, units) = (self.modules.text, self.units) else { return };
        for written in units.opens(user) {
            let word = |name| Word { symbol: self.tables.symbols.get_or_intern(name), span: Span::default() };
            let (words, arena): (Vec<Word>, _) = (written.split('.').map(word).collect(), Bump::new());
            let member = |outer, &word| ModulePath::Member(arena.alloc(outer), word);
            self.open_path(&words[1..].iter().fold(ModulePath::Name(words[0]), member));
        }
    }

    /// Whether an open module is unknown in a unit of a project. An earlier meaning of a name is then a guess.
    pub(super) fn may_hide_any_name(&mut self, open: Path) -> bool {
        self.modules.text.user.is_some() && self.members(open).is_none()
    }

    /// Notes that the file names a module, which may be a unit or an alias of one.
    #[inline]
    pub(super) fn note_use(&mut self, module: Path, span: Span) {
        if self.modules.text.user.is_some() && !self.modules.is_reading_unit() {
            let normal = self.normal_module(module);
            let project = &mut self.modules.project;
            project.uses.extend(project.id(normal).map(|unit| (unit, span)));
        }
    }

    /// The project's units that the file has named since the last call, each with the place of the word.
    pub fn take_uses(&mut self) -> Vec<(UnitId, Span)> {
        std::mem::take(&mut self.modules.project.uses)
    }

    /// Whether a signature or a module may have needed a more general type of a value than OCaml gives it.
    pub fn exceeds_ocaml(&self) -> bool {
        self.progress.uses_general_scheme
    }

    /// Checks the interface of a unit, in a scope of its own, wherever the checker is.
    pub(super) fn read_unit(&mut self, unit: Path, name: Symbol, is_library: bool) -> ModuleType {
        // A unit that needs itself finds this.
        self.tables.paths[unit].meaning = Some(Meaning::Module(ModuleType::Broken));
        let (arena, units, unit_name) = (Bump::new(), self.units, self.text(name).to_owned());
        let user = self.modules.project.id(unit);
        let Some(interface) =
            units.read(user.map_or(Unit::Library(&unit_name), Unit::Project), &mut self.tables.symbols, &arena)
        else {
            return ModuleType::Broken;
        };

        let ty = self.in_other_text(Text { unit: Some(unit), user, is_printed: interface.is_printed }, |this| {
            this.modules.is_predefined = is_library && unit_name == PREDEFINED;
            if !this.modules.is_predefined {
                this.scope.open(this.modules.predefined, true);
            }
            if !(is_library && matches!(&*unit_name, PREDEFINED | STDLIB | FORMAT_BASICS)) {
                this.scope.open(this.modules.stdlib, true);
            }
            this.in_context(Context { shown_as: Some(unit), ..Context::default() }, |this| this.interface(&interface))
        });
        self.tables.paths.define(unit, Meaning::Module(ty.clone()));
        ty
    }

    /// Reads a part of a unit in an empty scope, and then goes on where the checker was.
    pub(super) fn in_other_text<R>(&mut self, text: Text, read: impl FnOnce(&mut Self) -> R) -> R {
        let (mark, modules) = (self.scope.mark(), &mut self.modules);
        let flags =
            (modules.is_trusted, modules.is_predefined, modules.approximates, modules.derived.take(), modules.work);
        (modules.is_trusted, modules.is_predefined, modules.approximates) = (text.user.is_none(), false, false);
        modules.work = 0;
        let text = std::mem::replace(&mut modules.text, text);
        let floor = std::mem::replace(&mut self.scope.floor, mark);
        let attempt = std::mem::take(&mut self.attempt);
        let expanding = self.instances.suspend();
        let equations = std::mem::take(&mut self.engine.graph.local_equations);

        let result = read(self);

        self.scope.leave(mark);
        self.engine.graph.local_equations = equations;
        self.instances.resume(expanding);
        (self.attempt, self.scope.floor) = (attempt, floor);
        let modules = &mut self.modules;
        modules.text = text;
        (modules.is_trusted, modules.is_predefined, modules.approximates, modules.derived, modules.work) = flags;
        result
    }

    fn interface(&mut self, interface: &Interface) -> ModuleType {
        self.open_structure(true);
        self.open_by_flags();
        interface.items.iter().for_each(|item| self.check_item(item));
        let kept = self.structure().items.len();
        for item in interface.dropped {
            match item.kind {
                crate::ocaml::syntax::ItemKind::ModuleDeclaration(declared)
                    if self.structure_has_module(declared.name.symbol) =>
                {
                    let lost = self.written_module_type(&declared.ty);
                    self.add_dropped_members(declared.name.symbol, &lost);
                }
                _ => self.check_item(item),
            }
        }
        self.structure().items[kept..].iter_mut().for_each(|item| item.is_dropped = true);
        self.close_structure(Span::default()).1
    }

    fn structure_has_module(&mut self, name: Symbol) -> bool {
        self.structure().items.iter().any(|item| item.name == name && item.kind.space() == Space::Module)
    }

    /// Gives a module of the library the members that it has lost.
    fn add_dropped_members(&mut self, name: Symbol, lost: &ModuleType) {
        let is_module = |item: &Item| item.name == name && item.kind.space() == Space::Module;
        let Some(position) = self.structure().items.iter().position(is_module) else { return };
        let (ItemKind::Module(ModuleType::Signature(kept)), ModuleType::Signature(lost)) =
            (self.structure().items[position].kind.clone(), lost)
        else {
            return;
        };
        let (lost, mut items) = (self.renamed(lost, kept.this), self.items_of(&kept));
        items.extend(self.items_of(&lost).into_iter().map(|item| Item { is_dropped: true, ..item }));
        self.structure().items[position].kind = ItemKind::Module(ModuleType::signature(kept.this, items));
    }

    /// The values of the file that has just been finished whose types have a weak variable. OCaml allows
    /// none in a unit without an interface.
    pub fn weak_types(&mut self) -> Vec<Error> {
        let is_weak =
            |definition: &crate::ocaml::Definition| definition.ty.as_ref().is_some_and(|ty| ty.contains("'_weak"));
        if self.templates.cells.is_empty() {
            return Vec::new();
        }
        let weak = self.listing().values.into_iter().filter(is_weak);
        weak.map(|it| Error {
            span: it.span,
            kind: ErrorKind::WeakType(it.ty.unwrap_or_default().into()),
            definition: Some(it.span),
        })
        .collect()
    }
}
