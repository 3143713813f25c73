//! Copies types out of the graph.

use std::collections::VecDeque;
use std::mem::replace;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::rows::FewFields;
use super::{GROUND, Graph, Head, Imports, Level, Node, Place, TOP, Type};
use crate::types::{Shape, TypeRef, Types, drop_padding};

/// How many nodes of a type a message keeps, breadth first.
const MESSAGE_NODES: usize = 300;

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    /// Schemes, each with generic variables of its own.
    Answer,
    /// Types halfway through inference, cut to a size that reads.
    Message,
    /// As in a message, with variables that keep their names from one export to the next.
    Trace,
    /// Whole types that share all their variables.
    Detail,
}

impl Graph {
    /// The number of a variable, which it gets when first asked. Of two that merge, the lower stays.
    pub fn variable_number(&mut self, variable: Type) -> u32 {
        let (root, node) = self.find(variable);
        let origin = node.origin.or(Place(self.numbered));
        self.numbered += u32::from(node.origin == Place::NONE);
        self.set(root, Node { origin, ..node });
        origin.0
    }
}

pub(crate) struct Exporter<'a> {
    graph: &'a mut Graph,
    types: &'a mut Types,
    purpose: Purpose,
    /// The variables of an answer are weak at this level and below.
    generic_above: Level,
    /// The copies that all lines share. The graph's marks hold those of the current line.
    shared: FxHashMap<Type, TypeRef>,
    unfinished: VecDeque<(Type, TypeRef)>,
}

impl<'a> Exporter<'a> {
    pub fn for_answer(graph: &'a mut Graph, types: &'a mut Types) -> Exporter<'a> {
        Exporter {
            graph,
            types,
            purpose: Purpose::Answer,
            generic_above: TOP,
            shared: FxHashMap::default(),
            unfinished: VecDeque::new(),
        }
    }

    pub fn for_message(graph: &'a mut Graph, types: &'a mut Types) -> Exporter<'a> {
        Exporter { purpose: Purpose::Message, ..Exporter::for_answer(graph, types) }
    }

    pub fn for_trace(graph: &'a mut Graph, types: &'a mut Types) -> Exporter<'a> {
        Exporter { purpose: Purpose::Trace, ..Exporter::for_answer(graph, types) }
    }

    /// Copies a whole scheme, as a line of an answer, whatever the exporter is otherwise for.
    pub fn export_scheme(&mut self, ty: Type, generic_above: Level) -> TypeRef {
        let outside = (replace(&mut self.purpose, Purpose::Answer), replace(&mut self.generic_above, generic_above));
        let scheme = self.export(ty);
        (self.purpose, self.generic_above) = outside;
        drop_padding(self.types);
        scheme
    }

    /// Lets later exports share the parts without variables that `imports` were made from.
    pub fn reuse(&mut self, imports: &Imports) {
        for (&original, &imported) in imports {
            let (root, node) = self.graph.find(imported);
            if node.level == GROUND {
                self.shared.insert(root, original);
            }
        }
    }

    /// How many inequalities the graph has had and dropped.
    pub fn dropped_inequalities(&self) -> usize {
        self.graph.images.dropped
    }

    fn is_brief(&self) -> bool {
        matches!(self.purpose, Purpose::Message | Purpose::Trace)
    }

    pub fn for_detail(graph: &'a mut Graph, types: &'a mut Types) -> Exporter<'a> {
        Exporter { purpose: Purpose::Detail, ..Exporter::for_answer(graph, types) }
    }

    /// The level of each node of a detail.
    pub fn levels(self) -> IndexVec<TypeRef, Level> {
        let mut levels = index_vec![TOP; self.types.len()];
        self.shared.iter().for_each(|(&root, &copy)| levels[copy] = self.graph.node(root).level);
        levels
    }

    /// Copies a type. In an answer each call is a line, with generic variables of its own.
    pub fn export(&mut self, ty: Type) -> TypeRef {
        self.graph.marks.start(self.graph.len());
        let limit = if self.is_brief() { self.types.len() + MESSAGE_NODES } else { usize::MAX };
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
        let shared = self.purpose != Purpose::Answer || (node.level <= TOP && (node.arity() > 0 || node.is_variable()));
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
            Head::Rigid(variable) if self.is_brief() => Shape::Rigid(variable),
            // No binder quantifies it, so an answer calls it by its name.
            Head::Rigid(variable) if self.purpose == Purpose::Answer && node.level <= TOP => Shape::Rigid(variable),
            Head::Variable if self.purpose == Purpose::Trace || self.graph.keeps_numbers => {
                Shape::Numbered(self.graph.variable_number(root))
            }
            Head::Variable | Head::Rigid(_) if self.purpose == Purpose::Message || node.level > self.generic_above => {
                Shape::Generic
            }
            Head::Variable | Head::Rigid(_) => Shape::Weak,
            Head::Apply(constructor) => {
                let mut parts = SmallVec::with_capacity(node.arity());
                for index in 0..node.arity() {
                    parts.push(self.reserve(self.graph.part(node, index)));
                }
                Shape::Apply(constructor, parts)
            }
            Head::Record | Head::Variant => self.record(self.graph.part(node, 0)),
            Head::Row(_) | Head::EmptyRow => self.record(root),
            Head::Present(_) => Shape::Present(self.reserve(self.graph.part(node, 0))),
            Head::Absent => Shape::Absent,
            Head::Possible(_) => {
                let choice = self.graph.find(self.graph.part(node, 0)).0;
                self.shape(choice)
            }
        }
    }

    fn record(&mut self, row: Type) -> Shape {
        let mut fields = FewFields::new();
        let end = self.graph.collect_fields(row, &mut fields);
        let open = self.graph.node(end).is_variable();
        if !open {
            fields.retain(|&mut (_, field)| self.graph.node(field).head != Head::Absent);
        }
        let rest = open.then(|| self.reserve(end));
        Shape::Record(fields.iter().map(|&(label, field)| (label, self.reserve(field))).collect(), rest)
    }
}
