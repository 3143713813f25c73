//! The closure of a set of subtype constraints. Values flow forward through variables until they
//! meet demands. Each pair of nodes is met once, so the time is polynomial.

use std::collections::VecDeque;

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::joins::{CROWD, Joins};
use crate::blue::error::TypeErrorKind;
use crate::blue::term::Symbol;
use crate::notation::Constructor;
use crate::subtyping::{Difference, Form, FormId, Forms, field};

/// The pairs that the closure of the smallest program may hold, and what each term adds.
const MOST_PAIRS: usize = 10_000_000;
const PAIRS_PER_TERM: usize = 16;

/// Why constraints have no solution.
#[derive(Clone)]
pub(super) enum Conflict {
    /// A value reaches a demand that it does not meet.
    Misuse(FormId, FormId, Difference),
    /// Nothing meets both demands, and there is no bottom type.
    NoMeet(FormId, FormId),
    Other(TypeErrorKind),
}

type Few = SmallVec<[FormId; 2]>;

/// What is known of a variable. A join has values and demands too.
#[derive(Clone, Default)]
pub(super) struct Bounds {
    /// All the values that reach it, some perhaps within joins.
    pub values: Few,
    /// The demands made of it directly.
    pub demands: Few,
    pub successors: Few,
    pub predecessors: Few,
}

#[derive(Clone, Default)]
pub(super) struct Closure {
    pub forms: Forms,
    pub bounds: IndexVec<FormId, Bounds>,
    pub pairs: FxHashSet<(FormId, FormId)>,
    pub limit: usize,
    /// One node stands for all those of a base type, and `None` is the key of `Top`.
    representatives: FxHashMap<Option<Constructor>, FormId>,
    /// The demand for one field of a wider one.
    single_fields: FxHashMap<(FormId, Symbol), FormId>,
    pub joins: Joins,
    pub waiting: VecDeque<(FormId, FormId)>,
    first_conflict: Option<Conflict>,
    is_full: bool,
}

impl Closure {
    pub fn new(terms: usize) -> Closure {
        Closure { limit: MOST_PAIRS + PAIRS_PER_TERM * terms, ..Closure::default() }
    }

    pub fn variable(&mut self) -> FormId {
        self.forms.add(Form::Variable, None)
    }

    pub fn is_variable(&self, form: FormId) -> bool {
        matches!(self.forms[form], Form::Variable)
    }

    /// The values that have this type. Joins may be among them.
    pub fn values(&self, form: FormId) -> Few {
        if self.is_variable(form) {
            self.bounds.get(form).map(|bounds| bounds.values.clone()).unwrap_or_default()
        } else {
            Few::from_slice(&[form])
        }
    }

    pub fn conflict(&mut self, conflict: Conflict) {
        self.first_conflict.get_or_insert(conflict);
    }

    pub fn take_conflict(&mut self) -> Option<Conflict> {
        self.first_conflict.take().inspect(|_| self.joins.forget_demands())
    }

    /// The limit on reading the closure, which is cheaper than making it.
    pub fn most_steps(&self) -> usize {
        4 * self.limit
    }

    pub fn too_large(&self) -> Conflict {
        Conflict::Other(TypeErrorKind::TooManyConstraints(self.limit))
    }

    /// Whether a constraint has passed the limit. From then on the closure is incomplete.
    pub fn is_full(&self) -> bool {
        self.is_full
    }

    pub fn representative(&mut self, form: FormId) -> FormId {
        match &self.forms[form] {
            Form::Top => *self.representatives.entry(None).or_insert(form),
            Form::Apply(constructor, parts) if parts.is_empty() => {
                *self.representatives.entry(Some(*constructor)).or_insert(form)
            }
            _ => form,
        }
    }

    /// As [`Closure::representative`], for a node that a constraint has met.
    pub fn known_representative(&self, form: FormId) -> FormId {
        match &self.forms[form] {
            Form::Apply(constructor, parts) if parts.is_empty() => {
                self.representatives.get(&Some(*constructor)).copied().unwrap_or(form)
            }
            _ => form,
        }
    }

    /// Gives every node its place in `bounds`.
    pub fn cover_forms(&mut self) {
        self.bounds.resize(self.forms.count(), Bounds::default());
    }

    /// Adds `sub <: sup`, and all that follows.
    pub fn constrain(&mut self, sub: FormId, sup: FormId) {
        self.joins.pay();
        self.waiting.push_back((sub, sup));
        while let Some((sub, sup)) = self.waiting.pop_front() {
            self.is_full |= self.pairs.len() + self.waiting.len() + self.joins.weight() > self.limit;
            if self.is_full {
                self.waiting.clear();
                return self.conflict(self.too_large());
            }
            let pair = (self.representative(sub), self.representative(sup));
            if pair.0 != pair.1 && !matches!(self.forms[sup], Form::Top) && self.pairs.insert(pair) {
                self.cover_forms();
                self.relate(sub, sup, pair);
            }
        }
    }

    fn relate(&mut self, sub: FormId, sup: FormId, pair: (FormId, FormId)) {
        match (&self.forms[sub], &self.forms[sup]) {
            (Form::Variable, Form::Variable) => {
                self.bounds[sub].successors.push(sup);
                self.bounds[sup].predecessors.push(sub);
                self.waiting.extend(self.bounds[sub].values.iter().map(|&value| (value, sup)));
            }
            (Form::Variable, _) => self.add_demand(sub, sup),
            (_, Form::Variable) => match self.join_for(sub, sup) {
                Some(join) => self.waiting.push_back((sub, join)),
                None => self.add_value(sub, sup),
            },
            (_, Form::Join) => self.add_value(sub, sup),
            (Form::Join, _) => self.share(sub, sup),
            // A selection that passes an extension falls on the record beneath it.
            (Form::Extension(beneath, fields), Form::Record(needed)) => {
                let (beneath, is_single) = (*beneath, needed.len() == 1);
                let found: Vec<_> = needed.iter().map(|&(label, above)| (label, field(fields, label), above)).collect();
                for (label, below, above) in found {
                    if let Some(below) = below {
                        self.waiting.push_back((below, above));
                    } else if self.bounds[beneath].demands.len() >= CROWD {
                        self.share_field(beneath, sup, label, above);
                    } else {
                        let demand = if is_single { sup } else { self.single_field(sup, label, above) };
                        self.waiting.push_back((beneath, demand));
                    }
                }
            }
            _ => {
                let before = self.waiting.len();
                if let Err(difference) =
                    self.forms.premises(sub, sup, |_, below, above| self.waiting.push_back((below, above)))
                {
                    // The same two types may clash again elsewhere. Their premises go too, as in a
                    // recursive type those lead back here.
                    self.pairs.remove(&pair);
                    self.waiting.truncate(before);
                    self.conflict(Conflict::Misuse(sub, sup, difference));
                }
            }
        }
    }

    /// Lets a value into a variable or a join.
    pub fn add_value(&mut self, value: FormId, node: FormId) {
        let bounds = &mut self.bounds[node];
        bounds.values.push(value);
        self.waiting.extend(bounds.demands.iter().chain(&bounds.successors).map(|&above| (value, above)));
    }

    /// Puts a demand on a variable or a join.
    pub fn add_demand(&mut self, node: FormId, demand: FormId) {
        let bounds = &mut self.bounds[node];
        bounds.demands.push(demand);
        self.waiting.extend(bounds.values.iter().map(|&value| (value, demand)));
    }

    fn single_field(&mut self, record: FormId, label: Symbol, ty: FormId) -> FormId {
        let place = self.forms.place(record);
        *self
            .single_fields
            .entry((record, label))
            .or_insert_with(|| self.forms.add(Form::Record([(label, ty)].into()), place))
    }

    /// For a message: a type down to `depth`, with one bound in the place of each variable.
    pub fn sketch(&mut self, form: FormId, is_value: bool, depth: u32) -> FormId {
        if depth == 0 || self.forms.is_ground(form) {
            return form;
        }
        let sketch = match self.forms[form].clone() {
            Form::Variable => {
                let bounds =
                    self.bounds.get(form).map(|bounds| if is_value { &bounds.values } else { &bounds.demands });
                return bounds
                    .and_then(|bounds| bounds.first().copied())
                    .map_or(form, |bound| self.sketch(bound, is_value, depth));
            }
            Form::Apply(constructor, parts) => {
                let flips = |index: usize| (constructor, index) == (Constructor::ARROW, 0);
                Form::Apply(
                    constructor,
                    parts
                        .into_iter()
                        .enumerate()
                        .map(|(index, part)| self.sketch(part, is_value != flips(index), depth - 1))
                        .collect(),
                )
            }
            Form::Record(fields) | Form::Extension(_, fields) => {
                let depth = if fields.len() > 16 { 0 } else { depth - 1 };
                Form::Record(fields.iter().map(|&(label, part)| (label, self.sketch(part, is_value, depth))).collect())
            }
            _ => return form,
        };
        self.forms.add(sketch, None)
    }
}
