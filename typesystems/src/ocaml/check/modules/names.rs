//! What a written name means, and what to say if it means nothing.

use smallvec::SmallVec;

use super::super::Checker;
use super::scope::Entity;
use crate::ocaml::Space;
use crate::ocaml::error::{ErrorKind, Misuse, Severity, Unbound};
use crate::ocaml::model::path::{Path, PathKind};
use crate::ocaml::model::signature::{Member, ModuleType};
use crate::ocaml::syntax::{LongName, ModulePath, Word};
use crate::text::{Span, Symbol};

/// A search for what was meant reads every candidate, so only this many errors get one.
const MOST_SUGGESTIONS: usize = 20;

impl Checker<'_> {
    /// The meaning of a name without a module.
    #[inline(always)]
    fn find(&mut self, space: Space, name: Symbol) -> Option<Entity> {
        if let Some(entity) = self.scope.after_opens(space, name) {
            return Some(entity);
        }
        if let Some(entity) = self.scope.recall(space, name) {
            return Some(entity);
        }
        self.find_in_opens(space, name)
    }

    /// The meaning of a name in the modules that were opened after its newest entry, or else that entry's.
    #[inline(never)]
    fn find_in_opens(&mut self, space: Space, name: Symbol) -> Option<Entity> {
        let entry = self.scope.newest(space, name);
        let number = entry.map_or(0, |entry| entry.0);
        for position in (0..self.scope.opens().len()).rev() {
            let open = self.scope.opens()[position];
            if open.after < number {
                break;
            }
            // A unit hides a module of `Stdlib`.
            if open.is_initial
                && space == Space::Module
                && let Some(unit) = self.find_unit(name)
            {
                return Some(Entity::Module(unit));
            }
            if let Some(entity) = self.member(open.module, space, name) {
                // The library never changes. Any other module may be recursive, and get its type later.
                if self.tables.paths.is_library(open.module) && space != Space::Module {
                    self.scope.remember(space, name, entity, open);
                }
                return Some(entity);
            }
            if !open.is_initial && self.may_hide_any_name(open.module) {
                return None;
            }
        }
        entry.map(|entry| entry.1)
    }

    /// The meaning of a name. Nothing is reported.
    #[inline(always)]
    pub(crate) fn look_up(&mut self, space: Space, name: &LongName) -> Option<Entity> {
        match name.module {
            None => self.find(space, name.last.symbol),
            Some(module) => {
                let module = self.module_path(module, false)?;
                self.member(module, space, name.last.symbol)
            }
        }
    }

    /// The meaning of a name. One that has none is reported.
    #[inline(always)]
    pub(crate) fn resolve(&mut self, space: Space, name: &LongName) -> Option<Entity> {
        if name.module.is_none()
            && let Some(entity) = self.find(space, name.last.symbol)
        {
            return Some(entity);
        }
        self.resolve_in_full(space, name)
    }

    #[inline(never)]
    fn resolve_in_full(&mut self, space: Space, name: &LongName) -> Option<Entity> {
        let module = match name.module {
            None => None,
            Some(module) => Some(self.resolve_module(module)?),
        };
        self.resolve_in(module, space, name.last, || name.span())
    }

    #[inline]
    fn resolve_in(
        &mut self,
        module: Option<Path>,
        space: Space,
        word: Word,
        whole: impl FnOnce() -> Span,
    ) -> Option<Entity> {
        let found = match module {
            Some(module) => self.member(module, space, word.symbol),
            None => self.find(space, word.symbol),
        };
        if found.is_none() {
            self.unbound(module, space, word, whole());
        }
        found
    }

    pub(crate) fn resolve_module(&mut self, path: &ModulePath) -> Option<Path> {
        self.module_path(path, true)
    }

    fn module_path(&mut self, path: &ModulePath, reports: bool) -> Option<Path> {
        let (module, word) = match *path {
            ModulePath::Name(word) => (None, word),
            ModulePath::Member(outer, word) => (Some(crate::deep(|| self.module_path(outer, reports))?), word),
            ModulePath::Apply(functor, argument, span) => {
                let [functor, argument] =
                    [functor, argument].map(|part| crate::deep(|| self.module_path(part, reports)));
                let (functor, argument) = (functor?, argument?);
                if reports && !self.modules.is_reading_unit() && !self.modules.approximates {
                    self.check_path_application(functor, argument, span);
                }
                return Some(self.tables.paths.intern(PathKind::Apply(functor, argument)));
            }
        };
        let found = match module {
            _ if reports => self.resolve_in(module, Space::Module, word, || path.span()),
            Some(module) => self.member(module, Space::Module, word.symbol),
            None => self.find(Space::Module, word.symbol),
        };
        let Entity::Module(module) = found? else { return None };
        self.note_use(module, word.span);
        Some(module)
    }

    /// All the constructors or labels that a name means or hides, the latest first.
    pub(crate) fn namesakes(&mut self, space: Space, name: &LongName) -> SmallVec<[Member; 2]> {
        let (mut all, symbol) = (SmallVec::new(), name.last.symbol);
        if let Some(module) = name.module {
            return self.module_path(module, false).map_or(all, |module| self.members_named(module, space, symbol));
        }
        let (mut entry, mut opens) = (self.scope.newest(space, symbol), self.scope.opens().len());
        loop {
            let open = opens.checked_sub(1).map(|position| self.scope.opens()[position]);
            match (entry, open) {
                (Some((number, entity)), _) if open.is_none_or(|open| open.after < number) => {
                    all.extend(if let Entity::Member(member) = entity { Some(member) } else { None });
                    entry = self.scope.hidden_by(number);
                }
                (_, Some(open)) => {
                    all.extend(self.members_named(open.module, space, symbol));
                    opens -= 1;
                }
                _ => return all,
            }
        }
    }

    /// Opens a module that a path names. One with an error is opened too, as it may hold any name.
    pub(crate) fn open_path(&mut self, path: &ModulePath) {
        let module = self.resolve_module(path).unwrap_or(self.modules.broken);
        self.open_module(module, path.span());
    }

    pub(super) fn open_module(&mut self, module: Path, span: Span) {
        self.require_structure(module, span);
        self.scope.open(module, false);
    }

    /// Says whether a module is a structure. One that is something else is reported, unless it has an error already.
    pub(super) fn require_structure(&mut self, module: Path, span: Span) -> bool {
        match self.expanded_type(module) {
            ModuleType::Signature(_) => return true,
            ModuleType::Broken => {}
            _ => self.report(span, ErrorKind::ModuleMisused(Misuse::NotAStructure)),
        }
        self.attempt.findings.is_tainted = true;
        false
    }

    #[cold]
    fn unbound(&mut self, module: Option<Path>, space: Space, word: Word, whole: Span) {
        let searched: Vec<Path> =
            module.map_or_else(|| self.scope.opens().iter().map(|open| open.module).collect(), |it| vec![it]);
        let may_be_there = match module {
            // The module's name ends at the dot.
            Some(module) => !self.require_structure(module, Span { end: word.span.start - 1, ..whole }),
            None => searched.iter().any(|&open| self.members(open).is_none()),
        };
        if may_be_there || !self.would_report(Severity::Invalid) {
            self.attempt.findings.is_tainted = true;
            return;
        }
        let mut candidates = Vec::new();
        if self.attempt.rules.is_careful && self.modules.suggestions < MOST_SUGGESTIONS {
            self.modules.suggestions += 1;
            let mut names: Vec<Symbol> = searched.iter().flat_map(|&module| self.member_names(module, space)).collect();
            if module.is_none() {
                names.extend(self.scope.names(space));
            }
            candidates = names.into_iter().map(|name| self.text(name).to_owned()).collect();
        }
        let defining =
            self.attempt.defining.iter().rfind(|it| it.0 == word.symbol && module.is_none() && space == Space::Value);
        let defining = defining.map(|&(_, body, is_function)| (body, is_function));
        let in_lower_case = self.tables.symbols.get(self.text(word.symbol).to_ascii_lowercase());
        let is_value_in_lower_case = space == Space::Constructor
            && module
                .zip(in_lower_case)
                .is_some_and(|(module, value)| self.member(module, Space::Value, value).is_some());
        let unbound = Unbound { space, name: word.span, candidates, defining, is_value_in_lower_case };
        self.report(whole, ErrorKind::Unbound(Box::new(unbound)));
    }

    /// A name as it is written. An application in it is left out.
    pub(crate) fn long_text(&self, name: &LongName) -> String {
        let mut words = vec![self.text(name.last.symbol)];
        let mut module = name.module;
        while let Some(path) = module {
            module = match path {
                ModulePath::Name(word) => {
                    words.push(self.text(word.symbol));
                    None
                }
                ModulePath::Member(outer, word) => {
                    words.push(self.text(word.symbol));
                    Some(outer)
                }
                ModulePath::Apply(functor, ..) => Some(functor),
            };
        }
        words.reverse();
        words.join(".")
    }
}
