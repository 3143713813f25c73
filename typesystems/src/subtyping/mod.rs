//! Subtyping on recursive types, for every calculus that has it.
//!
//! `Forms::premises` holds the rules, and [`Forms::check`] is the coinductive procedure.

mod convert;

use index_vec::{IndexVec, define_index_type};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

pub use self::convert::{Dialect, TooLarge};
use crate::notation::{Constructor, Variable};
use crate::text::{Span, Symbol};

define_index_type! {
    /// A type in [`Forms`]. A recursive type is a cycle of these.
    pub struct FormId = u32;
}

/// Labelled parts, sorted by symbol.
pub type Fields = Box<[(Symbol, FormId)]>;

/// What the holder of a channel may do with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Capability {
    /// `r(t)`: input only.
    Read,
    /// `w(t)`: output only.
    Write,
    /// `b(t)`: both.
    Both,
}

/// A node of a type.
#[derive(Clone, Debug)]
pub enum Form {
    /// Above every type.
    Top,
    /// Below every type. No program can write it.
    Bottom,
    /// Equal only to itself, unless inference is solving for it.
    Variable,
    /// Equal only to itself.
    Opaque,
    /// An arrow is contravariant on its left, tuples and `Reply` are covariant, and any other
    /// constructor is invariant.
    Apply(Constructor, SmallVec<[FormId; 2]>),
    /// A subtype may have more fields, and smaller ones.
    Record(Fields),
    /// A subtype may have more methods, and the same types for the others.
    Object(Fields),
    /// A subtype may have fewer tags, and smaller types for them.
    Variant(Fields),
    /// A channel that carries a type.
    Channel(Capability, FormId),
    /// For inference: a record with these fields on top of it.
    Extension(FormId, Fields),
    /// For inference: the least type above several values.
    Join,
}

/// One step down into two types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Into this argument of a constructor, from 0.
    Argument(Constructor, usize),
    /// Into a field, a method or a tag.
    Label(Symbol),
    /// Into what a channel carries.
    Carried,
}

/// Why no rule gives `sub <: sup`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Difference {
    /// The two are of different sorts.
    Sorts,
    /// The supertype has this field or method, and the subtype does not.
    MissingLabel(Symbol),
    /// The subtype has this tag, and the supertype does not.
    ExtraTag(Symbol),
    /// The supertype grants this capability, and the subtype does not.
    MissingCapability(Capability),
}

/// The nearest place at which subtyping fails.
#[derive(Clone, Debug)]
pub struct Refutation {
    /// The way there from the two whole types.
    pub path: Vec<Step>,
    /// The part that would have to be the smaller. Contravariance may have swapped the sides.
    pub sub: FormId,
    /// The part that would have to be the larger.
    pub sup: FormId,
    /// How they differ.
    pub difference: Difference,
}

/// All the types of one program.
#[derive(Clone, Default)]
pub struct Forms {
    nodes: IndexVec<FormId, Form>,
    places: IndexVec<FormId, Option<Span>>,
    /// Whether a node is written down, with no variable below it.
    ground: IndexVec<FormId, bool>,
    dialect: Dialect,
    /// The nodes of the written variables that no scheme quantifies.
    variables: FxHashMap<Variable, FormId>,
    abbreviations: FxHashMap<Constructor, FormId>,
    /// The pairs that [`Forms::check`] has proved.
    proved: FxHashSet<(FormId, FormId)>,
}

impl std::ops::Index<FormId> for Forms {
    type Output = Form;

    fn index(&self, id: FormId) -> &Form {
        &self.nodes[id]
    }
}

/// The part of `fields` at a label.
pub(crate) fn field(fields: &[(Symbol, FormId)], label: Symbol) -> Option<FormId> {
    fields.binary_search_by_key(&label, |field| field.0).ok().map(|index| fields[index].1)
}

/// Labelled parts in the order that [`Fields`] needs. Of two with one label, the first stays.
pub(crate) fn sorted(mut fields: Vec<(Symbol, FormId)>) -> Fields {
    fields.sort_by_key(|field| field.0);
    fields.dedup_by_key(|field| field.0);
    fields.into()
}

/// Whether a constructor keeps the order of an argument, and whether it reverses it.
/// An invariant one does both.
pub(crate) fn variance(constructor: Constructor, argument: usize) -> (bool, bool) {
    match (constructor, argument) {
        (Constructor::ARROW, 0) => (false, true),
        (Constructor::ARROW | Constructor::TUPLE | Constructor::REPLY, _) => (true, false),
        _ => (true, true),
    }
}

impl Forms {
    /// No types yet, in a calculus that reads written ones as `dialect` says.
    pub fn new(dialect: Dialect) -> Forms {
        Forms { dialect, ..Forms::default() }
    }

    /// Adds a type, with the place that gives rise to it.
    pub(crate) fn add(&mut self, form: Form, place: Option<Span>) -> FormId {
        self.places.push(place);
        self.ground.push(false);
        self.nodes.push(form)
    }

    /// Gives a node its form, once the parts that lead back to it exist.
    pub(crate) fn set(&mut self, id: FormId, form: Form) {
        self.nodes[id] = form;
    }

    /// The place that gives rise to a type.
    pub fn place(&self, id: FormId) -> Option<Span> {
        self.places[id]
    }

    /// How many nodes there are.
    pub(crate) fn count(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn is_ground(&self, id: FormId) -> bool {
        self.ground[id]
    }

    /// The rules: calls `premise` on each pair of parts that `sub <: sup` rests on.
    pub(crate) fn premises(
        &self,
        sub: FormId,
        sup: FormId,
        mut premise: impl FnMut(Step, FormId, FormId),
    ) -> Result<(), Difference> {
        let mut relate = |step: Step, (keeps, reverses): (bool, bool), below: FormId, above: FormId| {
            keeps.then(|| premise(step, below, above));
            reverses.then(|| premise(step, above, below));
        };
        match (&self[sub], &self[sup]) {
            _ if sub == sup => {}
            (Form::Bottom, _) | (_, Form::Top) => {}
            // Arrows and `Reply` of Blue, and (A-Pair).
            (Form::Apply(one, these), Form::Apply(other, those)) if one == other && these.len() == those.len() => {
                (0..these.len()).for_each(|index| {
                    relate(Step::Argument(*one, index), variance(*one, index), these[index], those[index])
                });
            }
            // The rows of Blue, and (O-SubOb).
            (Form::Record(have), Form::Record(need)) | (Form::Object(have), Form::Object(need)) => {
                for &(label, above) in need {
                    let below = field(have, label).ok_or(Difference::MissingLabel(label))?;
                    relate(Step::Label(label), (true, matches!(self[sup], Form::Object(_))), below, above);
                }
            }
            // (A-Case)
            (Form::Variant(have), Form::Variant(allowed)) => {
                for &(tag, below) in have {
                    relate(
                        Step::Label(tag),
                        (true, false),
                        below,
                        field(allowed, tag).ok_or(Difference::ExtraTag(tag))?,
                    );
                }
            }
            // (A-XI), (A-XO) and (A-BB), by the capability that is needed.
            (&Form::Channel(have, below), &Form::Channel(need, above)) => {
                if have != need && have != Capability::Both {
                    return Err(Difference::MissingCapability(if have == Capability::Read {
                        Capability::Write
                    } else {
                        Capability::Read
                    }));
                }
                relate(Step::Carried, (need != Capability::Write, need != Capability::Read), below, above);
            }
            _ => return Err(Difference::Sorts),
        }
        Ok(())
    }

    /// Decides `sub <: sup`. It assumes each pair that it meets, so it meets each at most once, and
    /// it remembers them if all hold. That is (A-Ass), (A-Rec-L) and (A-Rec-R), as a `mu` is a cycle.
    pub fn check(&mut self, sub: FormId, sup: FormId) -> Result<(), Refutation> {
        if sub == sup || !self.proved.insert((sub, sup)) {
            return Ok(());
        }
        // Each pair, with the position of the one it is a premise of, and the step from there.
        let mut pairs = vec![((sub, sup), None::<(usize, Step)>)];
        let mut proved = std::mem::take(&mut self.proved);
        let mut next = 0;
        let outcome = loop {
            let Some(&((sub, sup), _)) = pairs.get(next) else { break Ok(()) };
            let assume = |step, below, above| {
                pairs.extend(
                    (below != above && proved.insert((below, above))).then_some(((below, above), Some((next, step)))),
                )
            };
            if let Err(difference) = self.premises(sub, sup, assume) {
                pairs.iter().for_each(|(pair, _)| _ = proved.remove(pair));
                let mut path: Vec<Step> = std::iter::successors(pairs[next].1, |&(before, _)| pairs[before].1)
                    .map(|(_, step)| step)
                    .collect();
                path.reverse();
                break Err(Refutation { path, sub, sup, difference });
            }
            next += 1;
        };
        self.proved = proved;
        outcome
    }
}
