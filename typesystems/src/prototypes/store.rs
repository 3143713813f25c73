//! The types under inference: a union-find whose variables know who waits for them.

use std::collections::VecDeque;

use ena::unify::{InPlace, InPlaceUnificationTable, NoError, Snapshot, UnifyKey, UnifyValue};
use smallvec::SmallVec;

use super::solve::TaskId;
use super::{Base, MethodId};
use crate::text::{Span, Symbol};

/// A node: a type, a row, a method or an effect. An effect is always a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Ty(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Head {
    Variable,
    Base(Base),
    /// The `t` of a `pro`, as a de Bruijn index.
    Bound(u32),
    /// `pro t <<r t | …>>` for the quantified row `r` of one method. It equals only itself.
    This(MethodId),
    /// Its parts are the parameter, the latent effect and the result.
    Arrow,
    /// Its parts are the effect of taking self, and an arrow.
    Method,
    /// Binds `t` in its one part, a row.
    Object,
    /// Its parts are methods and then the rest of the row; their sorted labels start at this index.
    Row(u32),
    EmptyRow,
}

/// What a node may mention. Invariant: its parts mention no more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Scope {
    /// The selves of this many enclosing methods.
    pub level: u32,
    /// The `t`s of this many enclosing `pro`s. The type of a term mentions none.
    pub reach: u32,
}

impl Scope {
    pub fn meet(self, other: Scope) -> Scope {
        Scope { level: self.level.min(other.level), reach: self.reach.min(other.reach) }
    }

    /// The scope of a part of a node. An effect mentions nothing, so no opening changes it.
    pub fn of_part(self, head: Head, index: usize) -> Scope {
        match (head, index) {
            (Head::Arrow, 1) | (Head::Method, 0) => Scope::default(),
            (Head::Object, _) => Scope { reach: self.reach + 1, ..self },
            _ => self,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub head: Head,
    pub scope: Scope,
    /// The place that first demanded this constructor.
    pub origin: Span,
    first_part: u32,
    pub arity: u32,
    /// For a variable, the tasks that wait for it.
    pub waiting: Option<u32>,
}

impl Node {
    pub fn within(self, scope: Scope, waiting: Option<u32>) -> Node {
        Node { scope, waiting, ..self }
    }
}

/// A set of tasks, so that two are joined in constant time.
#[derive(Clone, Copy)]
enum Waiting {
    One(TaskId),
    Both(u32, u32),
}

impl UnifyKey for Ty {
    type Value = Node;

    fn index(&self) -> u32 {
        self.0
    }

    fn from_index(index: u32) -> Ty {
        Ty(index)
    }

    fn tag() -> &'static str {
        "Ty"
    }
}

impl UnifyValue for Node {
    type Error = NoError;

    fn unify_values(_: &Node, kept: &Node) -> Result<Node, NoError> {
        Ok(*kept)
    }
}

/// A state to which the store can return.
pub(super) struct Checkpoint(Snapshot<InPlace<Ty>>, [usize; 3]);

#[derive(Default)]
pub(super) struct Store {
    table: InPlaceUnificationTable<Ty>,
    parts: Vec<Ty>,
    pub labels: Vec<Symbol>,
    waiting: Vec<Waiting>,
    /// The tasks to look at, oldest first.
    pub agenda: VecDeque<TaskId>,
    /// How many nodes have been visited. It is never rolled back.
    pub work: usize,
}

impl Store {
    pub fn len(&self) -> usize {
        self.table.len()
    }

    /// The root of a node's class, and what it holds.
    pub fn find(&mut self, ty: Ty) -> (Ty, Node) {
        self.work += 1;
        match self.table.try_probe_value(ty) {
            Some(&node) => (ty, node),
            None => self.table.inlined_probe_key_value(ty),
        }
    }

    pub fn root(&mut self, ty: Ty) -> Ty {
        self.find(ty).0
    }

    pub fn node(&mut self, ty: Ty) -> Node {
        self.find(ty).1
    }

    pub fn is_variable(&mut self, ty: Ty) -> bool {
        self.node(ty).head == Head::Variable
    }

    pub fn part(&self, node: Node, index: usize) -> Ty {
        self.parts[node.first_part as usize + index]
    }

    pub fn parts(&self, node: Node) -> SmallVec<[Ty; 4]> {
        SmallVec::from_slice(&self.parts[node.first_part as usize..][..node.arity as usize])
    }

    pub fn variable(&mut self, scope: Scope) -> Ty {
        self.add_in(scope, Head::Variable, &[], Span::default())
    }

    /// Adds a node in the least scope that holds its parts.
    pub fn add(&mut self, head: Head, parts: &[Ty], origin: Span) -> Ty {
        let mut scope = Scope { level: 0, reach: if let Head::Bound(index) = head { index + 1 } else { 0 } };
        for &part in parts {
            let Scope { level, reach } = self.node(part).scope;
            scope.level = scope.level.max(level);
            scope.reach = scope.reach.max(reach.saturating_sub(u32::from(head == Head::Object)));
        }
        self.add_in(scope, head, parts, origin)
    }

    pub fn add_in(&mut self, scope: Scope, head: Head, parts: &[Ty], origin: Span) -> Ty {
        let first_part = self.parts.len() as u32;
        self.parts.extend_from_slice(parts);
        self.table.new_key(Node { head, scope, origin, first_part, arity: parts.len() as u32, waiting: None })
    }

    /// Adds a node over a fresh variable for each of `origins`.
    pub fn general(&mut self, head: Head, origins: impl IntoIterator<Item = Span>, scope: Scope, origin: Span) -> Ty {
        let part = |(index, origin)| self.add_in(scope.of_part(head, index), Head::Variable, &[], origin);
        let parts: SmallVec<[Ty; 4]> = origins.into_iter().enumerate().map(part).collect();
        self.add_in(scope, head, &parts, origin)
    }

    /// Adds a node with the head and the origins of `model` over fresh variables.
    pub fn imitate(&mut self, model: Node, scope: Scope) -> Ty {
        let origins: SmallVec<[Span; 4]> = self.parts(model).into_iter().map(|part| self.node(part).origin).collect();
        self.general(model.head, origins, scope, model.origin)
    }

    pub fn set(&mut self, root: Ty, node: Node) {
        self.table.union_value(root, node);
    }

    /// Joins two classes into one that holds `kept`.
    pub fn link(&mut self, one: Ty, other: Ty, kept: Node) {
        self.table.union(one, other);
        self.set(one, kept);
    }

    /// Has a task put on the agenda when a variable gets a constructor.
    pub fn wait_for(&mut self, variable: Ty, task: TaskId) {
        let (root, node) = self.find(variable);
        self.waiting.push(Waiting::One(task));
        let waiting = self.join(node.waiting, Some(self.waiting.len() as u32 - 1));
        self.set(root, node.within(node.scope, waiting));
    }

    pub fn join(&mut self, one: Option<u32>, other: Option<u32>) -> Option<u32> {
        let (Some(one), Some(other)) = (one, other) else { return one.or(other) };
        self.waiting.push(Waiting::Both(one, other));
        Some(self.waiting.len() as u32 - 1)
    }

    pub fn wake(&mut self, waiting: Option<u32>) {
        let mut sets: SmallVec<[u32; 8]> = waiting.into_iter().collect();
        while let Some(set) = sets.pop() {
            match self.waiting[set as usize] {
                Waiting::One(task) => self.agenda.push_back(task),
                Waiting::Both(one, other) => sets.extend([other, one]),
            }
        }
    }

    pub fn checkpoint(&mut self) -> Checkpoint {
        Checkpoint(self.table.snapshot(), [self.parts.len(), self.labels.len(), self.waiting.len()])
    }

    pub fn commit(&mut self, checkpoint: Checkpoint) {
        self.table.commit(checkpoint.0);
    }

    /// Undoes all since the checkpoint, and empties the agenda.
    pub fn roll_back(&mut self, Checkpoint(snapshot, [parts, labels, waiting]): Checkpoint) {
        self.table.rollback_to(snapshot);
        self.parts.truncate(parts);
        self.labels.truncate(labels);
        self.waiting.truncate(waiting);
        self.agenda.clear();
    }
}
