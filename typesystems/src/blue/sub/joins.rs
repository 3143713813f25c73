//! Keeps many values and many demands from meeting in all their pairs.
//!
//! A crowded variable puts further values in a join, which flows on in their place. The members of
//! a join meet one shared demand of each shape, and the parts of that are variables that lead to the
//! real demands. This is exact: `t <: [l: a]` and `t <: [l: b]` hold just if `t <: [l: v]` does for
//! some `v` below `a` and `b`, and so for every constructor.

use rustc_hash::{FxHashMap, FxHashSet};

use super::closure::Closure;
use super::meets::{Sort, sort};
use crate::blue::term::Symbol;
use crate::subtyping::{Form, FormId};

/// With this many bounds of one side, a variable is crowded.
pub(super) const CROWD: usize = 8;

/// The members that each constraint pays for. The parts of a shared demand may be crowded in turn,
/// and in a recursive type that would not end.
const MEMBERS_PER_CONSTRAINT: usize = 16;

const MOST_SUMMARISED: usize = 32 * CROWD;

/// A shared demand takes the memory of this many pairs.
const PAIRS_PER_DEMAND: usize = 8;

#[derive(Clone, Default)]
pub(super) struct Joins {
    of_variable: FxHashMap<FormId, FormId>,
    /// The shared demand on a node, for a sort and perhaps a label.
    shared: FxHashMap<(FormId, Sort, Option<Symbol>), FormId>,
    members_left: usize,
    demands_made: usize,
}

impl Joins {
    pub fn pay(&mut self) {
        self.members_left += MEMBERS_PER_CONSTRAINT;
    }

    /// What counts towards the limit on pairs.
    pub fn weight(&self) -> usize {
        PAIRS_PER_DEMAND * self.demands_made
    }

    /// After a conflict, so that the next demand of the same shape finds it again.
    pub fn forget_demands(&mut self) {
        self.shared = FxHashMap::default();
    }
}

impl Closure {
    /// The join that takes a value in the place of a variable, if there is to be one.
    pub(super) fn join_for(&mut self, value: FormId, variable: FormId) -> Option<FormId> {
        if self.bounds[variable].values.len() < CROWD || self.joins.members_left == 0 || !self.has_parts(value) {
            return None;
        }
        let join = match self.joins.of_variable.get(&variable) {
            Some(&join) => join,
            // A join comes after a crowd, so it would start another at each variable that it passes.
            None if self.is_join(value) => return None,
            None => {
                let join = self.forms.add(Form::Join, None);
                self.joins.of_variable.insert(variable, join);
                self.pairs.insert((join, variable));
                self.add_value(join, variable);
                join
            }
        };
        self.joins.members_left -= 1;
        Some(join)
    }

    pub(super) fn is_join(&self, form: FormId) -> bool {
        matches!(self.forms[form], Form::Join)
    }

    /// Base types and the like need no join, as they are few.
    pub(super) fn has_parts(&self, form: FormId) -> bool {
        match &self.forms[form] {
            Form::Apply(_, parts) => !parts.is_empty(),
            other => matches!(other, Form::Record(_) | Form::Extension(..) | Form::Join),
        }
    }

    /// Adds `node <: demand` by way of the shared demands on a join or a variable.
    pub(super) fn share(&mut self, node: FormId, demand: FormId) {
        match self.forms[demand].clone() {
            Form::Record(fields) if !fields.is_empty() => {
                fields.iter().for_each(|&(label, above)| self.share_field(node, demand, label, above));
            }
            Form::Record(_) => _ = self.shared(node, demand, None, |_| Form::Record([].into())),
            Form::Apply(constructor, parts) if !parts.is_empty() => {
                let form = |closure: &mut Closure| {
                    Form::Apply(constructor, parts.iter().map(|_| closure.variable()).collect())
                };
                let shared = self.shared(node, demand, None, form);
                self.waiting.push_back((shared, demand));
            }
            _ => self.add_demand(node, demand),
        }
    }

    /// As [`Closure::share`], for one field of a demand.
    pub(super) fn share_field(&mut self, node: FormId, demand: FormId, label: Symbol, above: FormId) {
        let shared = self.shared(node, demand, Some(label), |it| Form::Record([(label, it.variable())].into()));
        if let Form::Record(fields) = &self.forms[shared] {
            self.waiting.push_back((fields[0].1, above));
        }
    }

    /// It has the place of the first demand of its shape, which any value that it refuses fails too.
    fn shared(
        &mut self,
        node: FormId,
        demand: FormId,
        label: Option<Symbol>,
        form: impl FnOnce(&mut Closure) -> Form,
    ) -> FormId {
        let key = (node, sort(self, demand), label);
        self.joins.shared.get(&key).copied().unwrap_or_else(|| {
            let (form, place) = (form(self), self.forms.place(demand));
            let shared = self.forms.add(form, place);
            self.joins.shared.insert(key, shared);
            self.joins.demands_made += 1;
            self.add_demand(node, shared);
            shared
        })
    }

    /// These values, with its members in the place of each join. The result is sorted.
    pub(super) fn members(&self, values: Vec<FormId>) -> Vec<FormId> {
        self.opened(values, usize::MAX)
    }

    /// As [`Closure::members`], but large joins stay. Variables that one crowd reaches may each have
    /// a small join of their own, and this shows that their values are the same.
    pub(super) fn summary(&self, values: Vec<FormId>) -> Vec<FormId> {
        self.opened(values, MOST_SUMMARISED)
    }

    /// Opens joins, up to `room` members in all.
    fn opened(&self, mut values: Vec<FormId>, mut room: usize) -> Vec<FormId> {
        let (mut members, mut opened) = (Vec::new(), FxHashSet::default());
        while let Some(value) = values.pop() {
            if !self.is_join(value) {
                members.push(value);
            } else if opened.insert(value) {
                let within = &self.bounds[value].values;
                if within.len() <= room {
                    room -= within.len();
                    values.extend(within);
                } else {
                    members.push(value);
                }
            }
        }
        members.sort_unstable();
        members.dedup();
        members
    }
}
