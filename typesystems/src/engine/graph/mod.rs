//! The type graph: one union-find of nodes with levels, which every system shares.
//!
//! No operation unfolds a shared type into a tree, and each survives a cycle.

mod cycles;
mod equality;
mod export;
mod images;
mod import;
mod instances;
mod levels;
mod measure;
mod rows;
mod unify;
mod variants;

use ena::unify::{InPlace, InPlaceUnificationTable, NoError, Snapshot, UnifyKey, UnifyValue};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

pub(crate) use self::export::Exporter;
pub(crate) use self::images::{Images, Inequality, Substitution, SubstitutionId};
pub(crate) use self::import::Imports;
pub(crate) use self::unify::Mismatch;
use super::site::Name;
pub(crate) use super::site::Place;
use crate::notation::{Constructor, Variable};
use crate::text::Symbol;

/// A node: a type, a row or a field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Type(u32);

/// Rémy's level: how many generalising binders enclose the oldest scope that knows a variable.
/// Invariant: a node's level is at least that of each variable below it.
pub(crate) type Level = u32;

/// A cleared graph starts with room for this many nodes, or for a few if it had no more. A small block is quicker to get.
const USUAL_NODES: usize = 512;
const FEW_NODES: usize = 24;

/// The level of a finite type without variables.
pub(crate) const GROUND: Level = 0;
/// The level of free references and top-level definitions; its variables print as `'_a`.
pub(crate) const TOP: Level = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Head {
    Variable,
    /// A quantified variable of an annotation. It equals only itself, and its level never drops.
    Rigid(Variable),
    Apply(Constructor),
    /// Its one part is a row.
    Record,
    /// Its parts are fields and then the rest of the row; their sorted labels start at this index.
    Row(u32),
    EmptyRow,
    /// Its one part is the field's type. The label serves messages only.
    Present(Symbol),
    Absent,
    /// A polymorphic variant. Its one part is a row, and a type may be cyclic through it.
    Variant,
    /// A tag that a variant may have or lack. Its parts are a variable that stands for that choice,
    /// and then the types that the tag's argument has if it is there.
    Possible(Symbol),
}

/// What the graph must know of a type constructor.
#[derive(Clone, Copy, Default)]
pub(crate) struct Traits {
    /// The lowest level at which it is in scope.
    pub scope: Level,
    /// A bit for each argument that the relaxed value restriction may generalise.
    pub covariant: u64,
    /// Whether two of its types may be equal while their arguments differ, as for an abstract type.
    pub hides_arguments: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    pub head: Head,
    pub level: Level,
    /// The place that first demanded its constructor. A variable has none, and keeps here its number in a trace.
    pub origin: Place,
    first_part: u32,
    arity: u32,
    /// Invariant: only a root has images; a merge queues those of the other node again.
    images: Option<images::ImageSet>,
}

impl Node {
    /// Whether a substitution may replace this node.
    pub fn is_variable(self) -> bool {
        matches!(self.head, Head::Variable | Head::Rigid(_))
    }

    pub fn arity(self) -> usize {
        self.arity as usize
    }
}

impl UnifyKey for Type {
    type Value = Node;

    fn index(&self) -> u32 {
        self.0
    }

    fn from_index(index: u32) -> Type {
        Type(index)
    }

    fn tag() -> &'static str {
        "Type"
    }
}

impl UnifyValue for Node {
    type Error = NoError;

    /// The graph decides what a merged node holds, and passes it second.
    fn unify_values(_: &Node, winner: &Node) -> Result<Node, NoError> {
        Ok(*winner)
    }
}

/// A note on each node that one traversal has met, forgotten in constant time.
#[derive(Default)]
struct Marks {
    notes: Vec<(u32, u32)>,
    traversal: u32,
}

impl Marks {
    fn start(&mut self, nodes: usize) {
        if self.traversal == u32::MAX {
            *self = Marks::default();
        }
        self.traversal += 1;
        if self.notes.len() < nodes {
            self.notes.resize(nodes + 1024, (0, 0));
        }
    }

    fn get(&self, node: Type) -> Option<u32> {
        let (traversal, note) = self.notes[node.0 as usize];
        (traversal == self.traversal).then_some(note)
    }

    fn set(&mut self, node: Type, note: u32) {
        self.notes[node.0 as usize] = (self.traversal, note);
    }
}

/// A state to which the graph can return.
pub(crate) struct Checkpoint {
    table: Option<Snapshot<InPlace<Type>>>,
    parts: usize,
    labels: usize,
    bound: usize,
    images: images::Checkpoint,
}

#[derive(Default)]
pub(crate) struct Graph {
    table: InPlaceUnificationTable<Type>,
    parts: Vec<Type>,
    labels: Vec<Symbol>,
    pub images: Images,
    /// Each variable bound to a structure since the last occurs check, with that structure.
    bound: Vec<(Type, Type)>,
    /// How many nodes the occurs check may still visit at each unification. While it is zero,
    /// cycles wait for [`Graph::has_cycle`].
    pub eager_occurs_checks: usize,
    marks: Marks,
    /// For each quantified variable of a `def` group, the members whose variable it now is.
    owners: FxHashMap<Variable, SmallVec<[Name; 1]>>,
    /// The labels at which a quantified row has been spelt out.
    pub splits: Vec<(Variable, Symbol)>,
    /// Whether equal base types become one node, as weakness belongs to a node and all that it equals.
    pub joins_base_types: bool,
    /// The argument of a tag that has none. It is no type that a variable could stand for.
    pub no_argument: Option<Constructor>,
    /// Whether a checkpoint can be rolled back. Without the log, a failed unification is left half done.
    pub keeps_undo_log: bool,
    /// By constructor. One that is not listed is in scope everywhere, and has no covariant argument.
    traits: Vec<Traits>,
    /// The types that some constants equal at the client's current place, as in a case on a GADT.
    pub local_equations: Vec<(Head, Type)>,
    /// Each node that was unified by a local equation, as the client named it, with that equation's constant.
    pub equation_uses: Vec<(Type, Head)>,
    /// Whether the client may add a local equation before this unification ends.
    pub expects_equations: bool,
    /// The structures that one unification under local equations has compared.
    compared: FxHashSet<(Type, Type)>,
    /// How many variables a trace has named.
    numbered: u32,
    /// Whether every export shows the variables by their numbers, as a trace does.
    pub keeps_numbers: bool,
    /// Scratch stacks, kept for their capacity.
    equations: Vec<(Type, Type)>,
    stack: Vec<(Type, u32)>,
}

impl Graph {
    /// Makes room for some nodes, which saves moving them as the graph grows.
    pub fn reserve(&mut self, nodes: usize) {
        self.table.reserve(nodes);
        self.parts.reserve(nodes);
        self.marks.notes.reserve(nodes);
    }

    /// Drops every node.
    pub fn clear(&mut self) {
        if self.len() == 0 {
            return;
        }
        let room = if self.len() <= FEW_NODES { FEW_NODES } else { USUAL_NODES };
        self.table = InPlaceUnificationTable::new();
        self.table.reserve(room);
        self.parts.clear();
        self.labels.clear();
        self.images.clear();
        self.bound.clear();
        self.owners.clear();
        self.splits.clear();
        self.local_equations.clear();
        self.equation_uses.clear();
    }

    pub fn set_traits(&mut self, constructor: Constructor, traits: Traits) {
        if self.traits.len() <= constructor.index() {
            self.traits.resize(constructor.index() + 1, Traits::default());
        }
        self.traits[constructor.index()] = traits;
    }

    /// The lowest level that a node with this head may have.
    #[inline]
    fn scope(&self, head: Head) -> Level {
        match head {
            Head::Apply(constructor) => self.traits.get(constructor.index()).map_or(GROUND, |traits| traits.scope),
            _ => GROUND,
        }
    }

    /// Whether the relaxed value restriction may generalise this part of a node.
    pub fn is_covariant(&self, head: Head, part: usize) -> bool {
        match head {
            Head::Apply(Constructor::ARROW) => part == 1,
            Head::Apply(Constructor::TUPLE) => true,
            Head::Apply(constructor) => {
                part < 64
                    && self.traits.get(constructor.index()).is_some_and(|traits| traits.covariant >> part & 1 == 1)
            }
            _ => true,
        }
    }

    fn hides_arguments(&self, constructor: Constructor) -> bool {
        self.traits.get(constructor.index()).is_some_and(|traits| traits.hides_arguments)
    }

    /// Forgets the notes on all nodes. The graph's own traversals do so too.
    #[inline]
    pub fn start_marks(&mut self) {
        self.marks.start(self.len());
    }

    /// The note on a node that is older than [`Graph::start_marks`].
    #[inline]
    pub fn mark(&self, root: Type) -> Option<u32> {
        self.marks.get(root)
    }

    #[inline]
    pub fn set_mark(&mut self, root: Type, note: u32) {
        self.marks.set(root, note);
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    /// Whether the graph is past a limit on its nodes. A wide row counts as a node for each two fields.
    #[inline]
    pub fn exceeds(&self, nodes: usize) -> bool {
        self.len() > nodes || self.parts.len() > 2 * nodes
    }

    /// The root of a node's class, and what it holds.
    #[inline(always)]
    pub fn find(&mut self, node: Type) -> (Type, Node) {
        match self.table.try_probe_value(node) {
            Some(&value) => (node, value),
            None => self.table.inlined_probe_key_value(node),
        }
    }

    #[inline(always)]
    pub fn node(&mut self, node: Type) -> Node {
        self.find(node).1
    }

    pub fn parts(&self, node: Node) -> &[Type] {
        &self.parts[node.first_part as usize..][..node.arity()]
    }

    #[inline]
    pub fn part(&self, node: Node, index: usize) -> Type {
        self.parts[node.first_part as usize + index]
    }

    #[inline(always)]
    pub fn variable(&mut self, level: Level) -> Type {
        self.add_at(level, Head::Variable, &[], Place::NONE)
    }

    /// Adds a node at the highest level of its parts.
    #[inline(always)]
    pub fn add(&mut self, head: Head, parts: &[Type], origin: Place) -> Type {
        let mut level = self.scope(head);
        for &part in parts {
            level = level.max(self.node(part).level);
        }
        self.add_at(level, head, parts, origin)
    }

    #[inline(always)]
    pub fn add_at(&mut self, level: Level, head: Head, parts: &[Type], origin: Place) -> Type {
        let first_part = self.parts.len() as u32;
        parts.iter().for_each(|&part| self.parts.push(part));
        self.table.new_key(Node { head, level, origin, first_part, arity: parts.len() as u32, images: None })
    }

    /// Adds a node with the head of `model` over fresh variables.
    pub fn imitate(&mut self, model: Node, level: Level) -> Type {
        let first_part = self.parts.len() as u32;
        for _ in 0..model.arity {
            let part = self.variable(level);
            self.parts.push(part);
        }
        let level = level.max(self.scope(model.head));
        self.table.new_key(Node { level, first_part, images: None, ..model })
    }

    /// Makes a variable a structure over fresh variables, in place, which costs less than to unify it with one.
    /// Gives the structure, unless `ty` is no variable or is older than the constructor.
    #[inline(always)]
    pub fn shape(&mut self, ty: Type, constructor: Constructor, arity: usize, origin: Place) -> Option<Node> {
        let ((root, old), head) = (self.find(ty), Head::Apply(constructor));
        if old.head != Head::Variable || old.level < self.scope(head) {
            return None;
        }
        let (first_part, level) = (self.parts.len() as u32, if arity == 0 { self.scope(head) } else { old.level });
        for _ in 0..arity {
            let part = self.variable(level);
            self.parts.push(part);
        }
        self.images.queue_again(old.images);
        let node = Node { head, level, origin, first_part, arity: arity as u32, images: None };
        self.set(root, node);
        Some(node)
    }

    /// A node that holds what `old` held during a unification that was undone.
    pub fn revive(&mut self, (old, held): (Type, Node)) -> Option<Type> {
        if old.is_among(self.len()) && self.node(old).head == held.head {
            return Some(old);
        }
        let survives =
            (held.first_part + held.arity) as usize <= self.parts.len() && !matches!(held.head, Head::Row(_));
        survives.then(|| self.table.new_key(Node { images: None, ..held }))
    }

    /// A type that names `origin` as the place that demanded it. A constant is shared, and so is copied for that.
    pub fn with_origin(&mut self, ty: Type, origin: Place) -> Type {
        let (root, node) = self.find(ty);
        match node.head {
            Head::Variable => {}
            Head::Apply(_) if node.arity == 0 => return self.add_at(node.level, node.head, &[], origin),
            _ => self.set(root, Node { origin, ..node }),
        }
        root
    }

    /// Lets a rigid variable be bound like any other.
    pub fn make_flexible(&mut self, rigid: Type) {
        let (root, node) = self.find(rigid);
        self.set(root, Node { head: Head::Variable, origin: Place::NONE, ..node });
    }

    #[inline]
    fn set(&mut self, root: Type, node: Node) {
        self.table.union_value(root, node);
    }

    /// Checkpoints nest, and each must end in [`Graph::commit`] or [`Graph::roll_back`].
    pub fn checkpoint(&mut self) -> Checkpoint {
        Checkpoint {
            table: self.keeps_undo_log.then(|| self.table.snapshot()),
            parts: self.parts.len(),
            labels: self.labels.len(),
            bound: self.bound.len(),
            images: self.images.checkpoint(),
        }
    }

    pub fn commit(&mut self, checkpoint: Checkpoint) {
        checkpoint.table.into_iter().for_each(|snapshot| self.table.commit(snapshot));
    }

    /// Undoes all since the checkpoint, and drops the inequalities that wait.
    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        let Some(snapshot) = checkpoint.table else { return };
        self.table.rollback_to(snapshot);
        self.parts.truncate(checkpoint.parts);
        self.labels.truncate(checkpoint.labels);
        self.bound.truncate(checkpoint.bound);
        self.images.roll_back(checkpoint.images);
    }
}

impl Type {
    /// Whether this is one of the first `count` nodes. A failed unification takes its own away.
    pub fn is_among(self, count: usize) -> bool {
        (self.0 as usize) < count
    }
}
