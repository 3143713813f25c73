//! Copies types out of the graph.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Graph, Head, TOP, Type};
use crate::types::{Shape, TypeRef, Types};

/// How many nodes of a type a message keeps, breadth first.
const MESSAGE_NODES: usize = 300;

pub(crate) struct Exporter<'a> {
    graph: &'a mut Graph,
    types: &'a mut Types,
    /// A message shows types halfway through inference; an answer shows schemes.
    message: bool,
    /// The copies that all lines share. The graph's marks hold those of the current line.
    shared: FxHashMap<Type, TypeRef>,
    unfinished: VecDeque<(Type, TypeRef)>,
}

impl<'a> Exporter<'a> {
    pub fn for_answer(graph: &'a mut Graph, types: &'a mut Types) -> Exporter<'a> {
        Exporter { graph, types, message: false, shared: FxHashMap::default(), unfinished: VecDeque::new() }
    }

    pub fn for_message(graph: &'a mut Graph, types: &'a mut Types) -> Exporter<'a> {
        Exporter { message: true, ..Exporter::for_answer(graph, types) }
    }

    /// Copies a type. In an answer each call is a line, with generic variables of its own.
    pub fn export(&mut self, ty: Type) -> TypeRef {
        self.graph.marks.start(self.graph.len());
        let limit = if self.message { self.types.len() + MESSAGE_NODES } else { usize::MAX };
        let copy = self.reserve(ty);
        while let Some((root, copy)) = self.unfinished.pop_front() {
            let node = self.graph.node(root);
            if self.types.len() < limit || node.arity() == 0 || matches!(node.head, Head::Present(_)) {
                self.types[copy] = self.shape(root);
            } else {
                self.shared.remove(&root);
            }
        }
        copy
    }

    fn reserve(&mut self, ty: Type) -> TypeRef {
        let (root, node) = self.graph.find(ty);
        let shared = self.message || (node.level <= TOP && (node.arity() > 0 || node.is_variable()));
        let known =
            if shared { self.shared.get(&root).copied() } else { self.graph.marks.get(root).map(TypeRef::from_raw) };
        known.unwrap_or_else(|| {
            let copy = self.types.push(Shape::Elided);
            if shared {
                self.shared.insert(root, copy);
            } else {
                self.graph.marks.set(root, copy.raw());
            }
            self.unfinished.push_back((root, copy));
            copy
        })
    }

    fn shape(&mut self, root: Type) -> Shape {
        let node = self.graph.node(root);
        match node.head {
            Head::Rigid(variable) if self.message => Shape::Rigid(variable),
            Head::Variable | Head::Rigid(_) if self.message || node.level > TOP => Shape::Generic,
            Head::Variable | Head::Rigid(_) => Shape::Weak,
            Head::Apply(constructor) => Shape::Apply(
                constructor,
                (0..node.arity()).map(|index| self.reserve(self.graph.part(node, index))).collect(),
            ),
            Head::Record => self.record(self.graph.part(node, 0)),
            Head::Row(_) | Head::EmptyRow => self.record(root),
            Head::Present(_) => Shape::Present(self.reserve(self.graph.part(node, 0))),
            Head::Absent => Shape::Absent,
        }
    }

    fn record(&mut self, row: Type) -> Shape {
        let (mut fields, end) = self.graph.flatten(row);
        let open = self.graph.node(end).is_variable();
        fields.retain(|&(_, field)| open || self.graph.node(field).head != Head::Absent);
        let rest = open.then(|| self.reserve(end));
        Shape::Record(fields.into_iter().map(|(label, field)| (label, self.reserve(field))).collect(), rest)
    }
}
