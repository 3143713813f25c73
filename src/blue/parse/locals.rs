//! The binders around a term, below the top level.

use blue_typesystems::blue::term::Name;
use blue_typesystems::text::Symbol;

use super::scope::index;
use crate::persistent::Map;

/// A scope, by the number of its innermost binder, counted from 1.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Scope(u32);

impl Scope {
    pub const TOP_LEVEL: Scope = Scope(0);
}

#[derive(Clone, Copy)]
struct Binder {
    spelling: Symbol,
    name: Name,
    /// The scope around it.
    outer: Scope,
}

/// A lookup in the current scope is an index. A scope that was left can still be listed.
pub(super) struct Locals {
    binders: Vec<Binder>,
    current: Scope,
    /// By the index of the spelling.
    visible: Vec<Option<Name>>,
    /// What each binder of the current scope hides, the outermost first.
    hidden: Vec<Option<Name>>,
}

impl Locals {
    pub fn new(spellings: usize) -> Locals {
        Locals { binders: Vec::new(), current: Scope::TOP_LEVEL, visible: vec![None; spellings], hidden: Vec::new() }
    }

    pub fn scope(&self) -> Scope {
        self.current
    }

    pub fn get(&self, spelling: Symbol) -> Option<Name> {
        self.visible[index(spelling)]
    }

    pub fn bind(&mut self, spelling: Symbol, name: Name) {
        self.hidden.push(self.visible[index(spelling)].replace(name));
        self.binders.push(Binder { spelling, name, outer: self.current });
        self.current = Scope(self.binders.len() as u32);
    }

    /// Goes back to a scope around the current one.
    pub fn leave_to(&mut self, scope: Scope) {
        while self.current != scope
            && let Some(binder) = self.innermost(self.current)
        {
            self.visible[index(binder.spelling)] = self.hidden.pop().flatten();
            self.current = binder.outer;
        }
    }

    /// The names of any scope so far.
    pub fn visible_in(&self, scope: Scope) -> Map<Symbol, Name> {
        let mut names = Map::default();
        for binder in std::iter::successors(self.innermost(scope), |binder| self.innermost(binder.outer)) {
            names.entry(binder.spelling).or_insert(binder.name);
        }
        names
    }

    fn innermost(&self, scope: Scope) -> Option<Binder> {
        scope.0.checked_sub(1).map(|position| self.binders[position as usize])
    }
}
