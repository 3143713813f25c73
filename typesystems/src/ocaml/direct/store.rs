//! Types with sharing, Robinson's unification, and the two operations on schemes.

use index_vec::{IndexVec, define_index_type};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Stop;
use crate::deep;
use crate::notation::Constructor;
use crate::types::{Shape, TypeRef, Types};

define_index_type! {
    /// A type, or a scheme if it holds a [`Node::Generic`].
    pub(super) struct Type = u32;
}

pub(super) type Arguments = SmallVec<[Type; 2]>;

/// How many definitions enclose a place. A variable has the level of the outermost place that sees it.
pub(super) type Level = u32;

#[derive(Clone)]
pub(super) enum Node {
    Flexible(Level),
    Rigid(Level),
    /// Quantified. Invariant: unification never meets one.
    Generic,
    Apply(Constructor, Arguments),
    Link(Type),
}

pub(super) struct Store {
    nodes: IndexVec<Type, Node>,
    /// Types known to have no variable, which no walk need enter again.
    ground: FxHashSet<Type>,
    most_nodes: usize,
    /// The steps that are left. A step visits one term or one node.
    pub fuel: u64,
}

impl Store {
    pub fn new(fuel: u64, most_nodes: usize) -> Store {
        Store { nodes: IndexVec::new(), ground: FxHashSet::default(), most_nodes, fuel }
    }

    pub fn step(&mut self) -> Result<(), Stop> {
        self.fuel = self.fuel.checked_sub(1).filter(|_| self.nodes.len() < self.most_nodes).ok_or(Stop::GaveUp)?;
        Ok(())
    }

    pub fn add(&mut self, node: Node) -> Type {
        self.nodes.push(node)
    }

    /// The end of a chain of links, and what stands there. It costs a step.
    pub fn visit(&mut self, mut ty: Type) -> Result<(Type, Node), Stop> {
        self.step()?;
        while let Node::Link(next) = self.nodes[ty] {
            if let Node::Link(further) = self.nodes[next] {
                self.nodes[ty] = Node::Link(further);
            }
            ty = next;
        }
        Ok((ty, self.nodes[ty].clone()))
    }

    pub fn unify(&mut self, left: Type, right: Type) -> Result<(), Stop> {
        match (self.visit(left)?, self.visit(right)?) {
            ((left, _), (right, _)) if left == right => Ok(()),
            ((variable, Node::Flexible(level)), (ty, _)) | ((ty, _), (variable, Node::Flexible(level))) => {
                self.bind(variable, level, ty)
            }
            // The members of a group may share quantified variables; each checks that it keeps its own apart.
            ((left, Node::Rigid(one)), (right, Node::Rigid(other))) if one == other => {
                self.nodes[right] = Node::Link(left);
                Ok(())
            }
            ((left, Node::Apply(one, these)), (right, Node::Apply(other, those)))
                if one == other && these.len() == those.len() =>
            {
                these.into_iter().zip(those).try_for_each(|(this, that)| deep(|| self.unify(this, that)))?;
                // So that a shared pair is unified once.
                self.nodes[right] = Node::Link(left);
                Ok(())
            }
            _ => Err(Stop::Untypable),
        }
    }

    /// The occurs check, the check that no rigid variable escapes, and the lowering of levels.
    fn bind(&mut self, variable: Type, level: Level, ty: Type) -> Result<(), Stop> {
        for inner in self.variables(ty)? {
            match &mut self.nodes[inner] {
                _ if inner == variable => return Err(Stop::Untypable),
                Node::Rigid(own) if *own > level => return Err(Stop::Untypable),
                Node::Flexible(own) => *own = level.min(*own),
                _ => {}
            }
        }
        self.nodes[variable] = Node::Link(ty);
        Ok(())
    }

    /// The variables of a type, perhaps with repeats.
    pub fn variables(&mut self, ty: Type) -> Result<Vec<Type>, Stop> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let mut stack = SmallVec::<[Type; 8]>::from_slice(&[ty]);
        while let Some(ty) = stack.pop() {
            match self.visit(ty)? {
                (ty, _) if self.ground.contains(&ty) => {}
                (ty, Node::Apply(_, arguments)) if !arguments.is_empty() && seen.insert(ty) => stack.extend(arguments),
                (_, Node::Apply(..)) => {}
                (variable, _) => found.push(variable),
            }
        }
        if found.is_empty() {
            self.ground.extend(seen);
        }
        Ok(found)
    }

    /// Gen: a copy that quantifies what no place at `level` sees.
    pub fn generalise(&mut self, ty: Type, level: Level) -> Result<Type, Stop> {
        self.quantify(ty, |_, node| matches!(*node, Node::Flexible(own) | Node::Rigid(own) if own > level))
    }

    /// A copy that quantifies the chosen variables.
    pub fn quantify(&mut self, ty: Type, is_chosen: impl Fn(Type, &Node) -> bool) -> Result<Type, Stop> {
        self.copy(ty, &is_chosen, &Node::Generic, &mut FxHashMap::default())
    }

    pub fn instantiate(&mut self, scheme: Type, level: Level) -> Result<Type, Stop> {
        self.copy(scheme, &|_, node| matches!(node, Node::Generic), &Node::Flexible(level), &mut FxHashMap::default())
    }

    /// Puts a new `fresh` for each chosen variable, and shares the parts that have none.
    fn copy(
        &mut self,
        ty: Type,
        is_chosen: &impl Fn(Type, &Node) -> bool,
        fresh: &Node,
        copies: &mut FxHashMap<Type, Type>,
    ) -> Result<Type, Stop> {
        let (ty, node) = self.visit(ty)?;
        if let Some(&copy) = copies.get(&ty) {
            return Ok(copy);
        }
        let copy = match node {
            _ if self.ground.contains(&ty) => return Ok(ty),
            Node::Apply(constructor, mut arguments) if !arguments.is_empty() => {
                let mut is_new = false;
                for argument in &mut arguments {
                    let original = self.visit(*argument)?.0;
                    *argument = deep(|| self.copy(original, is_chosen, fresh, copies))?;
                    is_new |= *argument != original;
                }
                if is_new { self.add(Node::Apply(constructor, arguments)) } else { ty }
            }
            _ if is_chosen(ty, &node) => self.add(fresh.clone()),
            _ => return Ok(ty),
        };
        copies.insert(ty, copy);
        Ok(copy)
    }

    /// Whether two schemes differ only in the names of their quantified variables.
    pub fn is_renaming(&mut self, left: Type, right: Type) -> Result<bool, Stop> {
        let (mut forth, mut back) = (FxHashMap::default(), FxHashMap::default());
        let (mut stack, mut seen) = (vec![(left, right)], FxHashSet::default());
        while let Some((left, right)) = stack.pop() {
            let agree = match (self.visit(left)?, self.visit(right)?) {
                ((left, Node::Generic), (right, Node::Generic)) => {
                    *forth.entry(left).or_insert(right) == right && *back.entry(right).or_insert(left) == left
                }
                ((left, Node::Apply(one, these)), (right, Node::Apply(other, those))) => {
                    let agree = one == other && these.len() == those.len();
                    if seen.insert((left, right)) {
                        stack.extend(these.into_iter().zip(those));
                    }
                    agree
                }
                ((left, _), (right, _)) => left == right,
            };
            if !agree {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Adds a closed scheme to `types`. `done` holds the nodes that are there already.
    pub fn export(
        &mut self,
        ty: Type,
        types: &mut Types,
        done: &mut FxHashMap<Type, TypeRef>,
    ) -> Result<TypeRef, Stop> {
        let (ty, node) = self.visit(ty)?;
        if let Some(&exported) = done.get(&ty) {
            return Ok(exported);
        }
        let shape = match node {
            Node::Apply(constructor, arguments) => {
                let parts = arguments.into_iter().map(|argument| deep(|| self.export(argument, types, done)));
                Shape::Apply(constructor, parts.collect::<Result<_, _>>()?)
            }
            _ => Shape::Generic,
        };
        Ok(*done.entry(ty).or_insert(types.push(shape)))
    }
}
