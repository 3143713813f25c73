//! The demands of the rules, and all that follows from them without a choice.

use std::collections::BTreeSet;

use index_vec::{IndexVec, define_index_type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::effects::Effects;
use super::error::Solved;
use super::store::{Head, Node, Scope, Store, Ty};
use super::unify::Mismatch;
use super::{Difference, MethodId, Role, Side, Site, Type, TypeErrorKind, Use};
use crate::text::{Span, Symbol};

/// The visits to nodes and the nodes that any program may take, and how many more for each term.
const WORK: (usize, usize) = (20_000_000, 400);
const NODES: (usize, usize) = (2_000_000, 20);

/// How many methods keep their types in a failure. The search may meet many failures.
const METHODS_SHOWN: usize = 50;

define_index_type! {
    pub(super) struct TaskId = u32;
}

/// `opened` is `declared` with `this` for the `t` that is bound `depth` binders further out.
///
/// Invariant: `this` is no variable, and `declared` is part of the type of one of its methods. So
/// `this` cannot occur in `declared`, and either of the two types determines the other.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    pub declared: Ty,
    pub opened: Ty,
    pub this: Ty,
    pub depth: u32,
}

/// What a rule asks, about the label of its site.
#[derive(Clone, Copy)]
pub(super) enum Demand {
    /// The object has the method, and its own type for `t` makes that `opened`.
    Has {
        object: Ty,
        opened: Ty,
    },
    /// The object is not self, and has this row.
    Extensible {
        object: Ty,
        row: Ty,
    },
    /// The object has a written type with an open row. If it is self, its host has.
    Fits {
        object: Ty,
        written: Ty,
    },
    /// The row is without the method.
    Lacks(Ty),
    Opens(Opening),
}

/// The self of a method.
#[derive(Clone, Copy)]
pub(super) struct This {
    pub ty: Ty,
    /// The type of the object that the method is put in. Self has at least its methods.
    pub host: Ty,
    /// The host, or if that was known to be another self, the host behind it.
    pub last_host: Ty,
    /// The method around this one.
    pub outer: Option<MethodId>,
}

/// A structure, whether it is the declared side, and the `this` and `depth` of an opening.
pub(super) type Opened = (Ty, bool, Ty, u32);

#[derive(Default)]
pub(super) struct Solver {
    pub store: Store,
    pub effects: Effects,
    pub selves: FxHashMap<MethodId, This>,
    pub tasks: IndexVec<TaskId, (Demand, Site)>,
    /// The other side of each structure that has been opened, so that sharing is kept.
    pub counterparts: FxHashMap<Opened, Ty>,
    /// The keys of `counterparts`, oldest first.
    pub recorded: Vec<Opened>,
    /// The tasks that may need a choice: openings, and then demands on an unknown object.
    pub questions: [Vec<TaskId>; 2],
    /// The size of the store at which to look for infinite types next.
    pub next_check: usize,
    /// The size of the program.
    pub terms: usize,
}

impl Solver {
    /// Makes the type found at `place` the one expected, and draws the consequences.
    pub fn expect(&mut self, expected: Ty, found: Ty, place: Span, role: Role) -> Solved {
        self.equate(expected, found, place, role)?;
        self.propagate().map_err(|mut error| {
            error.trigger = Some(place);
            error
        })
    }

    pub fn demand(&mut self, demand: Demand, site: Site) -> Solved {
        self.store.agenda.push_back(self.tasks.push((demand, site)));
        self.propagate()
    }

    /// Demands that a row is without the site's method. The task waits only once, as a row may grow
    /// a method at a time; [`Solver::check_absences`] has the last word.
    pub fn forbid(&mut self, row: Ty, site: Site) -> Solved {
        if let Some(end) = self.store.look_up(row, None).err().filter(|&end| self.store.is_variable(end)) {
            self.store.wait_for(end, self.tasks.next_idx());
        }
        self.demand(Demand::Lacks(row), site)
    }

    pub fn check_absences(&mut self) -> Solved {
        (0..self.tasks.len()).map(TaskId::new).try_for_each(|task| match self.tasks[task].0 {
            Demand::Lacks(_) => self.examine(task),
            _ => Ok(()),
        })
    }

    /// The labels that each row variable must lack.
    pub fn absences(&mut self) -> FxHashMap<u32, BTreeSet<Symbol>> {
        let mut lacking: FxHashMap<u32, BTreeSet<Symbol>> = FxHashMap::default();
        for &(demand, site) in &self.tasks {
            if let Demand::Lacks(row) = demand
                && let Err(end) = self.store.look_up(row, None)
                && self.store.is_variable(end)
            {
                lacking.entry(end.0).or_default().insert(site.label);
            }
        }
        lacking
    }

    fn propagate(&mut self) -> Solved {
        loop {
            if self.store.work > WORK.0 + WORK.1 * self.terms || self.store.len() > NODES.0 + NODES.1 * self.terms {
                return Err(TypeErrorKind::Limit(None, None).into());
            }
            let Some(task) = self.store.agenda.pop_front() else { return Ok(()) };
            self.examine(task)?;
            if self.store.len() > self.next_check {
                self.next_check = 4 * self.store.len();
                self.check_growth()?;
            }
        }
    }

    /// Meets a demand, or has it wait. To examine one again does no harm.
    fn examine(&mut self, task: TaskId) -> Solved {
        let (demand, site) = self.tasks[task];
        match demand {
            Demand::Has { object, opened } => {
                let host = self.host(object);
                let Some(row) = self.row_of(host, task)? else { return Ok(()) };
                let declared = self.method_in(row, site).ok_or_else(|| self.no_such_method(object, site))?;
                self.open(Opening { declared, opened, this: object, depth: 0 }, site);
            }
            Demand::Extensible { object, row } => {
                if let Some(own) = self.row_of(object, task)? {
                    self.equate(row, own, site.span, Role::Plain)?;
                }
            }
            Demand::Fits { object, written } => {
                let host = self.host(object);
                if !self.store.is_variable(host) {
                    return self.equate(written, host, site.span, Role::Plain);
                }
                self.ask(host, task);
            }
            Demand::Lacks(row) => {
                if let Ok(method) = self.store.look_up(row, Some(site.label)) {
                    return Err(TypeErrorKind::ExistingMethod(site, self.store.node(method).origin).into());
                }
            }
            Demand::Opens(opening) => return self.examine_opening(opening, task),
        }
        Ok(())
    }

    /// The method whose self has this type.
    fn owner(&mut self, ty: Ty) -> Option<MethodId> {
        if let Head::This(method) = self.store.node(ty).head { Some(method) } else { None }
    }

    /// The type whose methods an object of this type is known to have.
    pub fn host(&mut self, mut ty: Ty) -> Ty {
        while let Some(method) = self.owner(ty) {
            ty = self.selves[&method].last_host;
        }
        ty
    }

    /// The row of an object that is not self. While its type is unknown, the task waits.
    fn row_of(&mut self, object: Ty, task: TaskId) -> Solved<Option<Ty>> {
        let (node, site) = (self.store.node(object), self.tasks[task].1);
        match node.head {
            Head::Object => Ok(Some(self.store.part(node, 0))),
            Head::Variable => {
                self.ask(object, task);
                Ok(None)
            }
            Head::This(method) => Err(TypeErrorKind::ExtendsSelf(site, method).into()),
            _ => Err(TypeErrorKind::NotAnObject(site, self.side(object)).into()),
        }
    }

    /// Has a task wait for an unknown object, which the search chooses if nothing else does.
    fn ask(&mut self, object: Ty, task: TaskId) {
        self.store.wait_for(object, task);
        self.questions[1].push(task);
    }

    /// The declared type of the site's method. An open row is given one.
    fn method_in(&mut self, row: Ty, site: Site) -> Option<Ty> {
        let end = match self.store.look_up(row, Some(site.label)) {
            Ok(method) => return Some(method),
            Err(end) => end,
        };
        let Node { head: Head::Variable, scope, .. } = self.store.node(end) else { return None };
        let (method, rest) = (self.method(scope, site.span), self.store.variable(scope));
        let longer = self.store.row(&[(site.label, method)], rest, site.span);
        self.store.unify(end, longer).ok().map(|()| method)
    }

    /// An override asks by way of its own self, so there the object at fault is the host.
    fn no_such_method(&mut self, object: Ty, site: Site) -> TypeErrorKind {
        let owner = match self.owner(object) {
            Some(method) if site.kind == Use::Override => self.owner(self.selves[&method].host),
            owner => owner,
        };
        let host = self.host(object);
        TypeErrorKind::NoSuchMethod(site, self.side(host), owner)
    }

    /// The most general type of a function.
    pub fn arrow(&mut self, scope: Scope, origin: Span) -> Ty {
        self.store.general(Head::Arrow, [origin; 3], scope, origin)
    }

    /// The most general type of a method.
    pub fn method(&mut self, scope: Scope, origin: Span) -> Ty {
        let parts = [self.store.variable(Scope::default()), self.arrow(scope, origin)];
        self.store.add(Head::Method, &parts, origin)
    }

    fn open(&mut self, opening: Opening, site: Site) {
        self.store.agenda.push_back(self.tasks.push((Demand::Opens(opening), site)));
    }

    fn examine_opening(&mut self, opening: Opening, task: TaskId) -> Solved {
        let [(declared, before), (opened, after), (this, object)] =
            [opening.declared, opening.opened, opening.this].map(|ty| self.store.find(ty));
        let (site, depth, is_self) = (self.tasks[task].1, opening.depth, object.head != Head::Object);
        let (expected, found) = match (before.head, after.head) {
            // One side cannot mention what is replaced.
            _ if before.scope.reach <= depth || (is_self && after.scope.level < object.scope.level) => {
                (declared, opened)
            }
            (Head::Bound(_), _) => (this, opened),
            (Head::Variable, _) if opened == this => (declared, self.store.add(Head::Bound(depth), &[], site.span)),
            (Head::Variable, Head::Variable) => {
                self.store.wait_for(declared, task);
                self.store.wait_for(opened, task);
                return Ok(());
            }
            (Head::Variable, _) if after.arity == 0 => (declared, opened),
            (Head::Variable, head) => {
                self.store.wait_for(declared, task);
                match self.counterpart((opened, false, this, depth), declared) {
                    Some(known) => (declared, known),
                    // Whether two objects have one type may be still to choose.
                    None if head == Head::Object && !is_self => {
                        self.questions[0].push(task);
                        return Ok(());
                    }
                    None => (declared, self.store.imitate(after, before.scope)),
                }
            }
            _ if before.arity == 0 => (declared, opened),
            (head, _) => match self.counterpart((declared, true, this, depth), opened) {
                Some(known) => (known, opened),
                None => {
                    let copy = self.store.imitate(before, after.scope);
                    let (node, depth) = (self.store.node(copy), depth + u32::from(head == Head::Object));
                    for (declared, opened) in self.store.parts(before).into_iter().zip(self.store.parts(node)) {
                        self.open(Opening { declared, opened, this, depth }, site);
                    }
                    (copy, opened)
                }
            },
        };
        self.equate(expected, found, site.span, Role::Method(site.label))
    }

    /// The other side of a structure, if it has been opened before. If not, it is `other` from now on.
    fn counterpart(&mut self, key: Opened, other: Ty) -> Option<Ty> {
        let known = self.counterparts.get(&key).copied();
        if known.is_none() {
            self.counterparts.insert(key, other);
            self.recorded.push(key);
        }
        known
    }

    pub fn equate(&mut self, expected: Ty, found: Ty, place: Span, role: Role) -> Solved {
        let difference = match self.store.unify(expected, found) {
            Ok(()) => return Ok(()),
            Err(Mismatch::Parts(expected, found)) => Difference::Parts(self.side(expected), self.side(found)),
            Err(Mismatch::Other(difference)) => difference,
        };
        Err(TypeErrorKind::Mismatch {
            place,
            role,
            expected: self.shown(expected),
            found: self.shown(found),
            difference,
        }
        .into())
    }

    fn shown(&mut self, ty: Ty) -> Type {
        self.store.export(ty, &FxHashSet::default(), METHODS_SHOWN)
    }

    fn side(&mut self, ty: Ty) -> Side {
        Side { ty: self.shown(ty), origin: self.store.node(ty).origin }
    }
}
