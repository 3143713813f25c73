//! The names in scope: a stack, with the newest entry of each name at hand. A lookup is an index.
//!
//! `open M` adds no entries. It is kept beside them, and is asked about each name that is older.

use crate::engine::site::Name;
use crate::ocaml::Space;
use crate::ocaml::model::path::Path;
use crate::ocaml::model::signature::{Member, ValueId};
use crate::ocaml::model::template::CellId;
use crate::text::Symbol;

const SPACES: usize = 6;

/// What a name means.
#[derive(Clone, Copy)]
pub(crate) enum Entity {
    /// A value whose type is in the graph.
    Local(Name),
    /// Any other value, and the module that it was found in.
    Value(ValueId, Option<Path>),
    /// A constructor or a label.
    Member(Member),
    Type(Path),
    /// The `a` of `(type a)`.
    Rigid(CellId),
    Module(Path),
    ModuleType(Path),
}

struct Entry {
    space: Space,
    name: Symbol,
    entity: Entity,
    /// The number of the entry that this one hides. Entries are numbered from 1, and 0 is none.
    hidden: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Open {
    pub module: Path,
    /// How many entries are older.
    pub after: u32,
    /// Whether it is one that every file starts with.
    pub is_initial: bool,
    /// No other opening has this number, so it also stands for the openings before it.
    number: u32,
}

/// A name that was found in an opened module. Most programs use a few such names, like `+` and `::`, all the time.
#[derive(Clone, Copy)]
struct Found {
    space: Space,
    name: Symbol,
    /// The number of the latest opening then.
    opening: u32,
    /// How many entries are older than the opening that has the name.
    after: u32,
    entity: Entity,
}

impl Found {
    const SLOTS: usize = 32;

    fn slot(name: Symbol) -> usize {
        name.into_inner().get() as usize % Found::SLOTS
    }
}

/// A state of the scope to return to.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mark {
    entries: u32,
    opens: u32,
}

#[derive(Default)]
pub(crate) struct Scope {
    entries: Vec<Entry>,
    newest: Vec<[u32; SPACES]>,
    opens: Vec<Open>,
    openings: u32,
    found_in_opens: [Option<Found>; Found::SLOTS],
    /// What is older belongs to another text, and is out of sight.
    pub(super) floor: Mark,
    /// How many of the oldest entries have stayed since [`Scope::take_unchanged`].
    unchanged: u32,
}

impl Scope {
    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { entries: self.entries.len() as u32, opens: self.opens.len() as u32 }
    }

    #[inline]
    pub fn leave(&mut self, mark: Mark) {
        while self.entries.len() > mark.entries as usize
            && let Some(entry) = self.entries.pop()
        {
            self.newest[entry.name.into_inner().get() as usize][entry.space as usize] = entry.hidden;
        }
        self.opens.truncate(mark.opens as usize);
        self.unchanged = self.unchanged.min(mark.entries);
    }

    #[inline(always)]
    pub fn push(&mut self, space: Space, name: Symbol, entity: Entity) {
        let slot = name.into_inner().get() as usize;
        if self.newest.len() <= slot {
            self.add_slots(slot);
        }
        let hidden = std::mem::replace(&mut self.newest[slot][space as usize], self.entries.len() as u32 + 1);
        self.entries.push(Entry { space, name, entity, hidden });
    }

    #[cold]
    fn add_slots(&mut self, slot: usize) {
        self.newest.resize(slot + 64, [0; SPACES]);
    }

    pub(super) fn open(&mut self, module: Path, is_initial: bool) {
        self.openings += 1;
        self.opens.push(Open { module, after: self.entries.len() as u32, is_initial, number: self.openings });
    }

    /// The number and the meaning of the newest entry of a name.
    #[inline]
    pub(super) fn newest(&self, space: Space, name: Symbol) -> Option<(u32, Entity)> {
        self.entry(self.newest.get(name.into_inner().get() as usize)?[space as usize])
    }

    /// Whether two of the entries after a mark have one name.
    pub(super) fn hides_any_since(&self, mark: Mark) -> bool {
        self.entries.iter().skip(mark.entries as usize).any(|entry| entry.hidden > mark.entries)
    }

    /// The entry that another one hides.
    pub(super) fn hidden_by(&self, number: u32) -> Option<(u32, Entity)> {
        self.entry(self.entries[number as usize - 1].hidden)
    }

    #[inline]
    fn entry(&self, number: u32) -> Option<(u32, Entity)> {
        (number > self.floor.entries).then(|| (number, self.entries[number as usize - 1].entity))
    }

    /// The meaning of the newest entry of a name, unless a module has been opened since.
    #[inline(always)]
    pub fn after_opens(&self, space: Space, name: Symbol) -> Option<Entity> {
        let (number, entity) = self.newest(space, name)?;
        self.opens.last().is_none_or(|open| open.after < number).then_some(entity)
    }

    /// What the opened modules have been found to say of a name, if they are still the same.
    #[inline(always)]
    pub(super) fn recall(&self, space: Space, name: Symbol) -> Option<Entity> {
        let found = self.found_in_opens[Found::slot(name)].as_ref()?;
        let holds = (found.space, found.name, found.opening) == (space, name, self.latest_opening());
        let is_hidden = self.newest(space, name).is_some_and(|(number, _)| number > found.after);
        (holds && !is_hidden).then_some(found.entity)
    }

    /// Notes that a name was found in the module of `open`.
    pub(super) fn remember(&mut self, space: Space, name: Symbol, entity: Entity, open: Open) {
        let opening = self.latest_opening();
        self.found_in_opens[Found::slot(name)] = Some(Found { space, name, opening, after: open.after, entity });
    }

    #[inline(always)]
    fn latest_opening(&self) -> u32 {
        self.opens().last().map_or(0, |open| open.number)
    }

    /// Makes room for some entries and names.
    pub fn reserve(&mut self, entries: usize) {
        self.entries.reserve(entries);
        self.newest.reserve(entries);
    }

    /// The opened modules in sight, the oldest first.
    #[inline]
    pub(super) fn opens(&self) -> &[Open] {
        &self.opens[self.floor.opens as usize..]
    }

    /// How many of the oldest entries have stayed since the last call.
    pub(super) fn take_unchanged(&mut self) -> u32 {
        std::mem::replace(&mut self.unchanged, self.entries.len() as u32)
    }

    /// The entries after the first `count`, with their numbers.
    pub(super) fn entries_after(&self, count: u32) -> impl Iterator<Item = (u32, Space, Symbol, Entity)> {
        (count + 1..).zip(&self.entries[count as usize..]).map(|(number, it)| (number, it.space, it.name, it.entity))
    }

    /// The entries in sight that a written type can name, the oldest first.
    pub(super) fn type_level_entries(&self) -> impl Iterator<Item = (Space, Symbol, Entity)> {
        let entries = self.entries[self.floor.entries as usize..].iter().map(|it| (it.space, it.name, it.entity));
        entries.filter(|entry| matches!(entry.0, Space::Type | Space::Module | Space::ModuleType))
    }

    /// The names of the entries in sight.
    pub(super) fn names(&self, space: Space) -> impl Iterator<Item = Symbol> {
        self.entries[self.floor.entries as usize..]
            .iter()
            .filter(move |entry| entry.space == space)
            .map(|entry| entry.name)
    }
}
