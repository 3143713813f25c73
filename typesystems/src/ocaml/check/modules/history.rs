//! The types and modules that were in scope at earlier moments, and how a path was written then.

use rustc_hash::FxHashMap;

use super::super::Checker;
use super::scope::{Entity, Open, Scope};
use crate::ocaml::Space;
use crate::ocaml::model::path::{Form, Path, PathKind};
use crate::ocaml::write::through_stdlib;
use crate::text::Symbol;

/// Each synonym is looked up for each annotation, so only this many of the latest are tried.
const MOST_SYNONYMS: usize = 8;
/// Applications can double a path's text at each step, so none is written with more parts than this.
const MOST_PARTS: usize = 1000;

/// The number of a record in a history.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Moment(usize);

type Key = (Space, Symbol);
/// The number and the meaning of the newest entry of a name, if it has one.
type Newest = Option<(u32, Entity)>;

#[derive(Default)]
pub(crate) struct History {
    /// The types, modules and module types that were in scope at the latest moment, after their entries' numbers.
    latest: Vec<(u32, Key)>,
    /// What each name has meant, and from which moment on.
    changes: FxHashMap<Key, Vec<(Moment, Newest)>>,
    /// The opened modules at each moment.
    opens: Vec<Vec<Open>>,
    /// All that has come into scope, in order.
    declared: Vec<(Moment, Symbol, Entity)>,
    /// The other names of a type, `u` or `M.u`, in the order in which they came into scope.
    synonyms: FxHashMap<Path, Vec<(Moment, String)>>,
}

impl History {
    /// Records the scope, at the cost of what has changed in it since the last time.
    pub fn record(&mut self, scope: &mut Scope) -> Moment {
        let (now, unchanged) = (Moment(self.opens.len()), scope.take_unchanged());
        let kept = self.latest.partition_point(|&(number, _)| number <= unchanged);
        let mut changed: Vec<Key> = self.latest.drain(kept..).map(|(_, key)| key).collect();
        for (number, space, name, entity) in scope.entries_after(unchanged) {
            if matches!(space, Space::Type | Space::Module | Space::ModuleType) {
                self.latest.push((number, (space, name)));
                self.declared.push((now, name, entity));
                changed.push((space, name));
            }
        }
        for (space, name) in changed {
            self.changes.entry((space, name)).or_default().push((now, scope.newest(space, name)));
        }
        self.opens.push(scope.opens().to_vec());
        now
    }

    fn newest(&self, moment: Moment, key: Key) -> Newest {
        until(self.changes.get(&key)?, moment).last()?.1
    }
}

fn until<T>(events: &[(Moment, T)], moment: Moment) -> &[(Moment, T)] {
    &events[..events.partition_point(|event| event.0 <= moment)]
}

impl Checker<'_> {
    /// Lists the types that have come into scope, and those of the modules that have, by what they stand for.
    pub(crate) fn find_synonyms(&mut self, history: &mut History) {
        for (moment, name, entity) in std::mem::take(&mut history.declared) {
            let mut types = Vec::new();
            match entity {
                Entity::Type(path) => types.push((path, self.text(name).to_owned())),
                Entity::Module(module) => {
                    for member in self.member_names(module, Space::Type) {
                        let path = self.tables.paths.member(module, Space::Type, member);
                        types.push((path, [self.text(name), self.text(member)].join(".")));
                    }
                    types.sort_by(|one, other| other.1.cmp(&one.1));
                }
                _ => {}
            }
            for (path, text) in types {
                let meant = self.renamed_type(path);
                history.synonyms.entry(meant).or_default().push((moment, text));
            }
        }
    }

    /// The `t` of `type ('a, 'b) u = ('a, 'b) t`, as the graph knows it. Any other type is its own.
    fn renamed_type(&mut self, mut path: Path) -> Path {
        for _ in 0..self.declarations.len() {
            let (normal, declaration) = match self.form(path) {
                Form::Declared(normal, id) => (normal, &self.declarations[id]),
                Form::Normal(normal) => return normal,
                Form::Unresolved | Form::Broken => break,
            };
            let manifest = declaration.manifest.filter(|_| !declaration.is_private_abbreviation());
            match manifest.and_then(|manifest| self.templates.as_applied(manifest, declaration.arity())) {
                Some(original) => path = original,
                None => return normal,
            }
        }
        path
    }

    /// A name that meant a type or a module type at a moment: the shortest end of its path, or else a
    /// synonym, or else a path from `Stdlib`. A synonym also goes before a path that applies a functor.
    pub(crate) fn name_at(&mut self, history: &History, moment: Moment, space: Space, path: Path) -> Option<String> {
        let own = self.own_name(history, moment, space, path, &mut 0);
        if own.as_ref().is_some_and(|name| !name.contains('(')) {
            return own;
        }
        let synonyms = history.synonyms.get(&path).map_or(&[][..], |all| until(all, moment));
        let mut others: Vec<String> = synonyms.iter().rev().take(MOST_SYNONYMS).map(|it| it.1.clone()).collect();
        others.sort_by_key(|name| name.contains('.'));
        if self.tables.paths.is_library(path) {
            others.push(through_stdlib(&self.path_text(path)));
        }
        others.into_iter().find(|name| self.meant(history, moment, space, name) == Some(path)).or(own)
    }

    /// The shortest end of a path that meant it.
    fn own_name(
        &mut self,
        history: &History,
        moment: Moment,
        space: Space,
        path: Path,
        parts: &mut usize,
    ) -> Option<String> {
        *parts += 1;
        if *parts > MOST_PARTS {
            return None;
        }
        let kind = self.tables.paths[path].kind;
        if let PathKind::Local(Some(name)) | PathKind::Unit { name, .. } | PathKind::Member(_, _, name) = kind {
            let name = self.text(name).to_owned();
            if self.meant(history, moment, space, &name) == Some(path) {
                return Some(name);
            }
        }
        let mut module_name =
            |this: &mut Self, module| crate::deep(|| this.own_name(history, moment, Space::Module, module, parts));
        match kind {
            PathKind::Member(module, _, name) => Some(module_name(self, module)? + "." + self.text(name)),
            PathKind::Apply(functor, argument) => {
                Some(format!("{}({})", module_name(self, functor)?, module_name(self, argument)?))
            }
            // A unit may be known through an alias: in `Stdlib`, or in the main module of its library.
            PathKind::Unit { name, is_library } => {
                let holders = if is_library { vec![self.modules.stdlib] } else { self.modules.project.named_units() };
                holders.into_iter().find_map(|holder| {
                    let alias = [&self.path_text(holder), self.text(name)].join(".");
                    (self.meant(history, moment, space, &alias) == Some(path)).then_some(alias)
                })
            }
            _ => None,
        }
    }

    /// What a name such as `M.N.t` meant at a moment, in normal form.
    fn meant(&mut self, history: &History, moment: Moment, space: Space, name: &str) -> Option<Path> {
        let (mut words, mut found) = (name.split('.').peekable(), None);
        while let Some(word) = words.next() {
            let space = if words.peek().is_some() { Space::Module } else { space };
            let word = self.tables.symbols.get_or_intern(word);
            found = Some(match found {
                None => self.find_at(history, moment, space, word)?,
                Some(Entity::Module(module)) => self.member(module, space, word)?,
                Some(_) => return None,
            });
        }
        match found? {
            Entity::Type(path) => Some(self.renamed_type(path)),
            Entity::Module(path) => Some(self.normal_module(path)),
            Entity::ModuleType(path) => Some(self.normal_module_type(path)),
            _ => None,
        }
    }

    /// What a name without a module meant at a moment.
    fn find_at(&mut self, history: &History, moment: Moment, space: Space, name: Symbol) -> Option<Entity> {
        let entry = history.newest(moment, (space, name));
        let number = entry.map_or(0, |entry| entry.0);
        for open in history.opens[moment.0].iter().rev().take_while(|open| open.after >= number) {
            let unit = if open.is_initial && space == Space::Module { self.find_unit(name) } else { None };
            if let Some(entity) = unit.map(Entity::Module).or_else(|| self.member(open.module, space, name)) {
                return Some(entity);
            }
        }
        entry.map(|entry| entry.1)
    }
}
