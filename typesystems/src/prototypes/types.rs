//! Types as they are written and as they leave the solver, and the way out of the store.

use std::collections::BTreeSet;

use index_vec::{IndexVec, define_index_type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::MethodId;
use super::store::{Head, Store, Ty};
use crate::deep;
use crate::text::Symbol;

define_index_type! {
    /// A node in [`Shapes`].
    pub struct ShapeId = u32;
}

/// A type without parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    /// `int`
    Int,
    /// `bool`
    Bool,
    /// `unit`
    Unit,
    /// The type of a `type` item without a definition.
    Abstract(Symbol),
}

/// The effect that is marked on an arrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// `->`
    Unmarked,
    /// `-pure->`
    Pure,
    /// `-impure->`
    Impure,
}

/// A node of a type.
#[derive(Clone, Debug)]
pub enum Shape {
    /// A type without parts.
    Base(Base),
    /// A type or row variable. Equal numbers mean one variable.
    Variable(u32),
    /// The `t` of a `pro`, with this many other `pro`s in between.
    Bound(u32),
    /// The type of self within a method, which stands for every extension of its object.
    This(MethodId),
    /// A function, with its latent effect.
    Arrow(ShapeId, Effect, ShapeId),
    /// The effect of giving a method its self, and the function that results.
    Method(Effect, ShapeId),
    /// `pro t <<'r, m: …>>`: methods sorted by symbol, and the row variable if it is open.
    Object(Box<[(Symbol, ShapeId)]>, Option<ShapeId>),
    /// In place of the type of a method: the row variable of its object lacks the label.
    Absent,
    /// A part that is left out.
    Elided,
}

/// Nodes that may be shared.
pub type Shapes = IndexVec<ShapeId, Shape>;

/// An inferred type. In a failure it may have cycles.
#[derive(Clone, Debug)]
pub struct Type {
    /// Its nodes.
    pub shapes: Shapes,
    /// The outermost of them.
    pub root: ShapeId,
}

impl Type {
    /// Its outermost node.
    pub fn outermost(&self) -> &Shape {
        &self.shapes[self.root]
    }

    /// Lists the labels that each row variable lacks, up to `room` of them. A variable lacks the labels that
    /// stand beside it anywhere in the type, so those need no mention.
    pub(super) fn show_absences(&mut self, mut lacking: FxHashMap<u32, BTreeSet<Symbol>>, mut room: usize) {
        let row_of = |shape: &Shape| match *shape {
            Shape::Object(_, Some(rest)) => {
                if let Shape::Variable(row) = self.shapes[rest] {
                    Some(row)
                } else {
                    None
                }
            }
            _ => None,
        };
        let open: Vec<(ShapeId, u32)> =
            self.shapes.iter_enumerated().filter_map(|(id, shape)| Some((id, row_of(shape)?))).collect();
        for &(object, row) in &open {
            if let (Shape::Object(methods, _), Some(labels)) = (&self.shapes[object], lacking.get_mut(&row)) {
                methods.iter().for_each(|method| _ = labels.remove(&method.0));
            }
        }
        let absent = self.shapes.push(Shape::Absent);
        for (object, row) in open {
            let (Shape::Object(methods, _), Some(labels)) = (&mut self.shapes[object], lacking.get(&row)) else {
                continue;
            };
            let Some(left) = room.checked_sub(labels.len()) else {
                self.shapes[object] = Shape::Elided;
                continue;
            };
            room = left;
            *methods = methods.iter().copied().chain(labels.iter().map(|&label| (label, absent))).collect();
            methods.sort_unstable();
        }
    }
}

impl Store {
    /// A copy of a type, in which the effects with these roots are marked. It is cut after about
    /// `room` methods, as extensions share their rows only in the store.
    pub(super) fn export(&mut self, ty: Ty, impure: &FxHashSet<Ty>, room: usize) -> Type {
        let (shapes, copies) = <_>::default();
        let mut exporter = Exporter { store: self, impure, shapes, copies, room };
        Type { root: exporter.copy(ty), shapes: exporter.shapes }
    }
}

struct Exporter<'a> {
    store: &'a mut Store,
    impure: &'a FxHashSet<Ty>,
    shapes: Shapes,
    copies: FxHashMap<Ty, ShapeId>,
    room: usize,
}

impl Exporter<'_> {
    fn copy(&mut self, ty: Ty) -> ShapeId {
        let root = self.store.root(ty);
        if let Some(&copy) = self.copies.get(&root) {
            return copy;
        }
        let copy = self.shapes.push(Shape::Elided);
        self.copies.insert(root, copy);
        self.shapes[copy] = deep(|| self.shape(root));
        copy
    }

    fn shape(&mut self, root: Ty) -> Shape {
        let node = self.store.node(root);
        let parts = self.store.parts(node);
        match node.head {
            Head::Variable => Shape::Variable(root.0),
            Head::Base(base) => Shape::Base(base),
            Head::Bound(index) => Shape::Bound(index),
            Head::This(method) => Shape::This(method),
            Head::Arrow => Shape::Arrow(self.copy(parts[0]), self.effect(parts[1]), self.copy(parts[2])),
            Head::Method => Shape::Method(self.effect(parts[0]), self.copy(parts[1])),
            _ if self.room == 0 => Shape::Elided,
            Head::Object => self.object(parts[0]),
            Head::Row(_) | Head::EmptyRow => self.object(root),
        }
    }

    fn object(&mut self, row: Ty) -> Shape {
        let (methods, end) = self.store.flatten(row);
        let (rest, elided) = (self.store.is_variable(end).then(|| self.copy(end)), self.shapes.push(Shape::Elided));
        let kept = self.room.min(methods.len());
        self.room -= kept;
        let copy = |(index, (label, method))| (label, if index < kept { self.copy(method) } else { elided });
        Shape::Object(methods.into_iter().enumerate().map(copy).collect(), rest)
    }

    fn effect(&mut self, effect: Ty) -> Effect {
        if self.impure.contains(&self.store.root(effect)) { Effect::Impure } else { Effect::Unmarked }
    }
}
