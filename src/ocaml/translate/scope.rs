//! OCaml's name spaces, and modules as name spaces.

use std::num::NonZeroU32;

use blue_typesystems::blue::term::Name;
use blue_typesystems::notation::{Constructor, Variable};
use blue_typesystems::text::{Span, Symbol};
use rustc_hash::FxHashMap;

use super::Lowering;
use super::declarations::DataId;
use crate::ocaml::old_parse::ast::{Path, Word};
use crate::ocaml::{hints, old_parse};
use crate::text::{Hint, MOST_SUGGESTIONS, SyntaxErrorKind, nearest};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Space {
    Value,
    Constructor,
    Label,
    Type,
    Module,
}

const SPACES: usize = 5;

impl Space {
    pub fn noun(self) -> &'static str {
        ["value", "constructor", "record field", "type", "module"][self as usize]
    }
}

#[derive(Clone, Copy)]
pub(super) enum Entity {
    Value(Name),
    /// A variable for the inline record of a constructor, which may not escape.
    InlineRecord(Name),
    /// A built-in value, by its place in the library.
    BuiltIn(usize),
    /// A constructor, or the record that has a label.
    Data(DataId),
    Type(Constructor),
    /// The `a` of `(type a)`.
    AbstractType(Variable),
    Module(usize),
}

/// A name that an enclosing non-recursive `let` defines.
pub(super) struct Defining {
    pub symbol: Symbol,
    pub body: Span,
    pub is_function: bool,
}

pub(super) type Members = FxHashMap<(Space, Symbol), Entity>;

/// The number of an entry, from 1.
type Place = NonZeroU32;

struct Entry {
    key: (Space, Symbol),
    entity: Entity,
    /// The entry that this one hides.
    hidden: Option<Place>,
    /// Whether `open` brought it, so that it is no member of the current module.
    opened: bool,
}

/// The names in scope, as a stack with the newest entry of each name at hand.
#[derive(Default)]
pub(super) struct Scope {
    entries: Vec<Entry>,
    newest: Vec<Option<Place>>,
    pub modules: Vec<Members>,
}

fn slot((space, symbol): (Space, Symbol)) -> usize {
    symbol.into_inner().get() as usize * SPACES + space as usize
}

impl Scope {
    pub fn mark(&self) -> usize {
        self.entries.len()
    }

    pub fn leave(&mut self, mark: usize) {
        self.entries.drain(mark..).rev().for_each(|entry| self.newest[slot(entry.key)] = entry.hidden);
    }

    /// Ends a structure, and makes a module of what it defined.
    pub fn leave_module(&mut self, mark: usize) -> usize {
        let own = self.entries[mark..].iter().filter(|entry| !entry.opened);
        self.modules.push(own.map(|entry| (entry.key, entry.entity)).collect());
        self.leave(mark);
        self.modules.len() - 1
    }

    pub fn push(&mut self, key: (Space, Symbol), entity: Entity, opened: bool) {
        let slot = slot(key);
        if self.newest.len() <= slot {
            self.newest.resize(slot + 1, None);
        }
        let hidden = std::mem::replace(&mut self.newest[slot], Place::new(self.entries.len() as u32 + 1));
        self.entries.push(Entry { key, entity, hidden, opened });
    }

    pub fn open(&mut self, module: usize) {
        let members: Vec<_> = self.modules[module].iter().map(|(&key, &entity)| (key, entity)).collect();
        members.into_iter().for_each(|(key, entity)| self.push(key, entity, true));
    }

    /// The meanings of a name, the newest first.
    pub fn all(&self, space: Space, symbol: Symbol) -> impl Iterator<Item = Entity> {
        let entry = |place: Place| &self.entries[place.get() as usize - 1];
        let newest = self.newest.get(slot((space, symbol))).copied().flatten();
        std::iter::successors(newest.map(entry), move |newer| newer.hidden.map(entry)).map(|entry| entry.entity)
    }
}

impl Lowering<'_> {
    pub(super) fn define(&mut self, space: Space, symbol: Symbol, entity: Entity) {
        match self.library.current {
            Some(module) => _ = self.scope.modules[module].insert((space, symbol), entity),
            None => self.scope.push((space, symbol), entity, false),
        }
    }

    /// The meaning of a plain name. A built-in signature sees none of the user's names.
    pub(super) fn find(&mut self, space: Space, symbol: Symbol) -> Option<Entity> {
        let own = match self.library.current {
            Some(module) => self.scope.modules[module].get(&(space, symbol)).copied(),
            None => self.scope.all(space, symbol).next(),
        };
        own.or_else(|| self.member(self.library.stdlib, space, symbol)).or_else(|| self.initial(space, symbol))
    }

    /// What a name other than a module's means before the program defines any.
    pub(super) fn initial(&self, space: Space, symbol: Symbol) -> Option<Entity> {
        let member = |module: usize| self.scope.modules[module].get(&(space, symbol)).copied();
        member(self.library.stdlib).or_else(|| member(self.library.predefined))
    }

    /// The constructors or records that a plain name means or hides, the newest first.
    pub(super) fn data_in_scope(&self, space: Space, symbol: Symbol) -> impl Iterator<Item = DataId> {
        let entities = self.scope.all(space, symbol).chain(self.initial(space, symbol));
        entities.filter_map(|entity| if let Entity::Data(id) = entity { Some(id) } else { None })
    }

    fn member(&mut self, module: usize, space: Space, symbol: Symbol) -> Option<Entity> {
        if space == Space::Module && self.library_path(module).is_some() {
            return self.library_module(module, symbol).map(Entity::Module);
        }
        self.scope.modules[module].get(&(space, symbol)).copied()
    }

    /// The meaning of a path. Without one, an error is recorded.
    pub(super) fn resolve(&mut self, space: Space, path: &Path) -> Option<Entity> {
        let mut module = None;
        for (index, &last) in path.modules.iter().enumerate() {
            let start = Path { modules: &path.modules[..index], last };
            let Entity::Module(inner) = self.resolve_in(module, Space::Module, &start)? else { return None };
            module = Some(inner);
        }
        self.resolve_in(module, space, path)
    }

    /// `module` is what the path's modules mean.
    fn resolve_in(&mut self, module: Option<usize>, space: Space, path: &Path) -> Option<Entity> {
        let word = path.last;
        let found = match module {
            Some(module) => self
                .member(module, space, word.symbol)
                .filter(|found| !matches!(found, Entity::Module(inner) if *inner == module)),
            None => self.find(space, word.symbol),
        };
        if found.is_none() {
            let mut what = self.unbound(module, space, word);
            if let SyntaxErrorKind::Unbound { suggestion: Some(name), .. } = &mut what {
                let qualifier = path.modules.iter().flat_map(|module| [self.program.text(module.symbol), "."]);
                *name = qualifier.chain([name.as_str()]).collect();
            }
            self.object(what, path.span());
        }
        found
    }

    pub(super) fn unbound(&self, module: Option<usize>, space: Space, word: Word) -> SyntaxErrorKind {
        let text = self.program.text(word.symbol);
        if space == Space::Module && self.is_missing_module(module, text) {
            return SyntaxErrorKind::MissingModule;
        }
        let members = self.scope.modules[module.unwrap_or(self.library.stdlib)].keys().copied();
        let predefined = self.scope.modules[self.library.predefined].keys().copied();
        let in_scope = predefined.chain(self.scope.entries.iter().map(|entry| entry.key)).filter(|_| module.is_none());
        let candidates = members.chain(in_scope).filter(|key| key.0 == space).map(|key| self.program.text(key.1));
        let has_library = space == Space::Module && module.is_none_or(|module| module == self.library.stdlib);
        let modules = super::library::module_names().filter(|_| has_library).map(|name| -> &str { name });
        let is_early = self.errors.len() + self.interface.rejections.len() < MOST_SUGGESTIONS;
        let hint = is_early.then(|| self.cause_of_unbound(module, space, word)).flatten();
        let suggestion = (is_early && hint.is_none()).then(|| nearest(text, candidates.chain(modules))).flatten();
        SyntaxErrorKind::Unbound { noun: space.noun(), suggestion, hint }
    }

    fn cause_of_unbound(&self, module: Option<usize>, space: Space, word: Word) -> Option<Hint> {
        match (space, module) {
            (Space::Value, None) => {
                let own = self.defining.iter().rfind(|own| own.symbol == word.symbol)?;
                if old_parse::runs_into_next_item(self.text, Span { start: own.body.start, end: word.span.end }) {
                    return Some(hints::TOP_LEVEL_EXPRESSION);
                }
                own.is_function.then_some(hints::MISSING_REC)
            }
            (Space::Constructor, Some(module)) => {
                let value = self.program.symbols.get(self.program.text(word.symbol).to_ascii_lowercase())?;
                self.scope.modules[module].contains_key(&(Space::Value, value)).then_some(hints::LOWERCASE)
            }
            _ => None,
        }
    }
}
