//! Compilation units: the file itself, and the interfaces that it names. Each is read when first needed.

use bumpalo::Bump;

use super::super::attempts::Attempt;
use super::super::{Checker, File};
use super::{Context, FORMAT_BASICS, Text, WORK_LIMIT};
use crate::ocaml::error::{Error, ErrorKind};
use crate::ocaml::model::path::{Meaning, PREDEFINED, Path, PathKind, STDLIB};
use crate::ocaml::model::signature::{Item, ItemKind, ModuleType};
use crate::ocaml::{Interface, Space};
use crate::text::{Span, Symbol};

impl Checker<'_> {
    pub(crate) fn start_file(&mut self, file: File) {
        let modules = &mut self.modules;
        (modules.work, modules.work_limit, modules.suggestions) = (0, WORK_LIMIT.0 + WORK_LIMIT.1 * file.bytes, 0);
        modules.structures.clear();
        modules.text = Text { unit: None, user: file.unit.map(|unit| self.tables.symbols.get_or_intern(unit)) };
        modules.context = Context { is_exported: true, ..Context::default() };
        self.scope.leave(self.scope.floor);
        self.scope.open(self.modules.predefined, true);
        self.scope.open(self.modules.stdlib, true);
        self.open_structure(file.is_interface);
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
        if let (Some((this, _)), Some(name)) = (&self.progress.module, self.modules.text.user) {
            let (this, unit) = (*this, self.tables.paths.intern(PathKind::Unit { name, is_library: false }));
            let specified = self.module_type(unit);
            self.follow_module_rules();
            self.require_match(this, &specified, Span::default());
            self.spend(0, Span::default());
            self.drop_graph();
        }
        std::mem::take(&mut self.progress.checked.errors)
    }

    /// The unit that a free module name means.
    pub(super) fn find_unit(&mut self, name: Symbol) -> Option<Path> {
        let user = self.modules.text.user.map(|user| self.tables.symbols.resolve(&user));
        let in_project = if self.modules.is_trusted { None } else { self.units.find(user, self.text(name)) };
        let kind = match in_project {
            Some(unit) => PathKind::Unit { name: self.tables.symbols.get_or_intern(unit), is_library: false },
            None if self.modules.library.contains(&name) => PathKind::Unit { name, is_library: true },
            None => return None,
        };
        Some(self.tables.paths.intern(kind))
    }

    /// Checks the interface of a unit, in a scope of its own, wherever the checker is.
    pub(super) fn read_unit(&mut self, unit: Path, name: Symbol, is_library: bool) -> ModuleType {
        // A unit that needs itself finds this.
        self.tables.paths[unit].meaning = Some(Meaning::Module(ModuleType::Broken));
        let (arena, units, unit_name) = (Bump::new(), self.units, self.text(name).to_owned());
        let Some(interface) = units.read(&unit_name, is_library, &mut self.tables.symbols, &arena) else {
            return ModuleType::Broken;
        };

        let (mark, modules) = (self.scope.mark(), &mut self.modules);
        let text = std::mem::replace(&mut modules.text, Text { unit: Some(unit), user: (!is_library).then_some(name) });
        let flags =
            (modules.is_trusted, modules.is_predefined, modules.approximates, modules.derived.take(), modules.work);
        (modules.is_trusted, modules.is_predefined, modules.approximates) =
            (is_library, is_library && unit_name == PREDEFINED, false);
        let floor = std::mem::replace(&mut self.scope.floor, mark);
        let attempt = std::mem::replace(&mut self.attempt, Attempt::default());
        let expanding = self.instances.suspend();
        let equations = std::mem::take(&mut self.engine.graph.local_equations);
        if !self.modules.is_predefined {
            self.scope.open(self.modules.predefined, true);
        }
        if !(is_library && matches!(&*unit_name, PREDEFINED | STDLIB | FORMAT_BASICS)) {
            self.scope.open(self.modules.stdlib, true);
        }
        let ty =
            self.in_context(Context { shown_as: Some(unit), ..Context::default() }, |this| this.interface(&interface));

        self.scope.leave(mark);
        self.engine.graph.local_equations = equations;
        self.instances.resume(expanding);
        (self.attempt, self.scope.floor) = (attempt, floor);
        let modules = &mut self.modules;
        modules.text = text;
        (modules.is_trusted, modules.is_predefined, modules.approximates, modules.derived, modules.work) = flags;
        self.tables.paths.define(unit, Meaning::Module(ty.clone()));
        ty
    }

    fn interface(&mut self, interface: &Interface) -> ModuleType {
        self.open_structure(true);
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
            kind: ErrorKind::WeakType(it.ty.unwrap_or_default()),
            definition: Some(it.span),
        })
        .collect()
    }
}
