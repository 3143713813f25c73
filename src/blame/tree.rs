//! The expressions of a failed definition, and of the earlier ones that it uses, in words that fit any language.

use std::ops::{Index, IndexMut};

use blue_typesystems::text::Span;
use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;

define_index_type! {
    /// An expression. It has a lower number than its parts.
    pub(crate) struct NodeId = u32;
}

/// The form of an expression. The model knows these by their numbers, so a new one goes at the end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Other,
    Name,
    Operator,
    Integer,
    Float,
    String,
    Character,
    Boolean,
    Unit,
    EmptyList,
    /// A constructor without an argument.
    Constant,
    Constructor,
    Cons,
    List,
    Tuple,
    /// Its parts are the function and the arguments.
    Apply,
    /// Likewise, with the operator first.
    Infix,
    Function,
    FunctionOfCases,
    Let,
    LetRec,
    Match,
    Try,
    If,
    IfWithoutElse,
    Sequence,
    Record,
    Field,
    Annotated,
    Array,
    Loop,
    /// The place of a failure that is no expression.
    Pattern,
    LiteralPattern,
}

impl Kind {
    pub fn is_literal(self) -> bool {
        use Kind::*;
        matches!(self, Integer | Float | String | Character | Boolean | LiteralPattern)
    }

    pub fn is_call(self) -> bool {
        matches!(self, Kind::Apply | Kind::Infix)
    }
}

/// What an expression is to the one that holds it. The model knows these by their numbers too.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Other,
    Called,
    Argument,
    Operand,
    Head,
    Tail,
    Element,
    Component,
    Definition,
    LetBody,
    FunctionBody,
    Scrutinee,
    Guard,
    Case,
    Condition,
    Then,
    Else,
    Statement,
    LastStatement,
    FieldValue,
}

impl Role {
    /// Whether its value is the value of the whole.
    pub fn is_result(self) -> bool {
        matches!(self, Role::LetBody | Role::Case | Role::Then | Role::Else | Role::LastStatement)
    }
}

/// What binds a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Binder {
    Parameter,
    Pattern,
    Let,
    LetRec,
}

/// A variable that the definitions bind.
#[derive(Clone, Copy)]
pub(crate) struct Variable {
    pub span: Span,
    pub binder: Binder,
    /// The right side of its definition, its function, or the body of its case.
    pub owner: NodeId,
}

pub(crate) struct Node {
    pub span: Span,
    /// Its place with the parentheses around it, which an edit must keep balanced.
    pub written: Span,
    pub kind: Kind,
    pub role: Role,
    pub parent: Option<NodeId>,
    pub parts: Vec<NodeId>,
    /// For a name: the place of its binder, unless it comes from another module.
    pub binder: Option<Span>,
    /// The number of its top-level definition. The failed one is the last.
    pub definition: usize,
    pub depth: usize,
    /// The number after that of its last descendant.
    end: NodeId,
}

/// A top-level definition.
struct Definition {
    root: NodeId,
    /// How often the text between it and the failed definition uses it.
    other_uses: usize,
}

#[derive(Default)]
pub(crate) struct Tree {
    nodes: IndexVec<NodeId, Node>,
    definitions: Vec<Definition>,
    /// By the place of their binders.
    variables: FxHashMap<Span, Variable>,
    uses: FxHashMap<Span, Vec<NodeId>>,
}

impl Tree {
    /// Starts the root of the next definition, whose parts are its right sides.
    pub fn open_definition(&mut self, span: Span, kind: Kind, other_uses: usize) -> NodeId {
        self.definitions.push(Definition { root: self.nodes.next_idx(), other_uses });
        self.open(span, kind, Role::Other, None)
    }

    /// Starts a node. Its parts follow, and then [`Tree::close`].
    pub fn open(&mut self, span: Span, kind: Kind, role: Role, parent: Option<NodeId>) -> NodeId {
        let (end, definition) = (self.nodes.next_idx() + 1, self.definitions.len() - 1);
        let depth = parent.map_or(0, |parent| self[parent].depth + 1);
        let node = self.nodes.push(Node {
            span,
            written: span,
            kind,
            role,
            parent,
            parts: Vec::new(),
            binder: None,
            definition,
            depth,
            end,
        });
        if let Some(parent) = parent {
            self[parent].parts.push(node);
        }
        node
    }

    pub fn close(&mut self, node: NodeId) {
        self[node].end = self.nodes.next_idx();
    }

    pub fn add_variable(&mut self, variable: Variable) {
        self.variables.insert(variable.span, variable);
    }

    /// Notes that a name is bound at `binder`.
    pub fn add_use(&mut self, name: NodeId, binder: Span) {
        self[name].binder = Some(binder);
        self.uses.entry(binder).or_default().push(name);
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn nodes(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len()).map(NodeId::new)
    }

    /// The roots of the definitions, the failed one last.
    pub fn roots(&self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator {
        self.definitions.iter().map(|definition| definition.root)
    }

    /// How many definitions lie between that of a node and the failed one, itself included.
    pub fn age(&self, node: NodeId) -> usize {
        self.definitions.len() - 1 - self[node].definition
    }

    /// How often the definition that a node is in is used before the failed one.
    pub fn other_uses(&self, node: NodeId) -> usize {
        self.definitions[self[node].definition].other_uses
    }

    pub fn size(&self, node: NodeId) -> usize {
        self[node].end.index() - node.index()
    }

    /// A node and all that is within it.
    pub fn within(&self, node: NodeId) -> impl Iterator<Item = NodeId> + use<> {
        (node.index()..self[node].end.index()).map(NodeId::new)
    }

    pub fn holds(&self, outer: NodeId, inner: NodeId) -> bool {
        (outer..self[outer].end).contains(&inner)
    }

    /// A node, its parent, and so on up to the root of its definition.
    pub fn ancestry(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&node| self[node].parent)
    }

    /// The parts of a node's parent, and its position among them.
    pub fn siblings(&self, node: NodeId) -> (&[NodeId], usize) {
        let siblings = self[node].parent.map_or(&[][..], |parent| &self[parent].parts);
        (siblings, siblings.partition_point(|&sibling| sibling < node))
    }

    /// The innermost node of the failed definition that holds a place.
    pub fn around(&self, place: Span) -> Option<NodeId> {
        let holders = self.within(self.roots().next_back()?).filter(|&node| self[node].span.contains(place));
        holders.min_by_key(|&node| self[node].span.range().len())
    }

    /// The variable that a name means, if one of these definitions binds it.
    pub fn variable(&self, name: NodeId) -> Option<Variable> {
        self.variables.get(&self[name].binder?).copied()
    }

    /// All the variables, in the order of the text.
    pub fn variables(&self) -> Vec<Variable> {
        let mut variables: Vec<Variable> = self.variables.values().copied().collect();
        variables.sort_unstable_by_key(|variable| variable.span);
        variables
    }

    pub fn uses_of(&self, binder: Span) -> &[NodeId] {
        self.uses.get(&binder).map_or(&[], Vec::as_slice)
    }

    /// The function of a call.
    pub fn called(&self, call: NodeId) -> Option<NodeId> {
        if self[call].kind.is_call() { self[call].parts.first().copied() } else { None }
    }

    /// Whether a name is used within its own definition.
    pub fn is_recursive_use(&self, name: NodeId) -> bool {
        self.variable(name).is_some_and(|variable| {
            let group = self[variable.owner].parent.unwrap_or(variable.owner);
            let is_right_side = |&part: &NodeId| self[part].role == Role::Definition && self.holds(part, name);
            variable.binder == Binder::LetRec && self[group].parts.iter().any(is_right_side)
        })
    }

    pub fn is_recursive_call(&self, call: NodeId) -> bool {
        self.called(call).is_some_and(|function| self.is_recursive_use(function))
    }
}

impl Index<NodeId> for Tree {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node]
    }
}

impl IndexMut<NodeId> for Tree {
    fn index_mut(&mut self, node: NodeId) -> &mut Node {
        &mut self.nodes[node]
    }
}
