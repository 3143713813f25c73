//! The occurs check, and the search for a cycle that proves unbounded growth.

use std::collections::VecDeque;

use super::{GROUND, Graph, Head, Mismatch, SubstitutionId, Type};
use crate::engine::components::Adjacency;

const ON_PATH: u32 = 0;
const FINITE: u32 = 1;

/// Why one node is at least as deep as another.
#[derive(Clone, Copy, Default)]
struct Deeper {
    node: u32,
    /// The substitution that maps the other node to this one; `None` if the other is its part.
    image_under: Option<SubstitutionId>,
}

/// A cycle that makes a type deeper than itself.
pub(crate) struct Growth {
    /// The substitutions along it; none if a type simply contains itself.
    pub substitutions: Vec<SubstitutionId>,
    /// Its nodes, less the cells of rows.
    pub nodes: Vec<Type>,
}

impl Graph {
    /// The structures that variables were bound to since the last [`Graph::forget_bindings`].
    pub fn latest_bindings(&self) -> Vec<Type> {
        self.bound.iter().map(|&(_, structure)| structure).collect()
    }

    /// Whether a binding since the last [`Graph::forget_bindings`] has made a type cyclic.
    /// One traversal checks them all.
    pub fn has_cycle(&mut self) -> bool {
        self.find_cycle(0).0
    }

    /// Whether the bindings from number `checked` on make a cycle. They then count as checked.
    pub fn has_new_cycle(&mut self, checked: &mut usize) -> bool {
        self.find_cycle(std::mem::replace(checked, self.bound.len())).0
    }

    /// How many bindings there have been since the last [`Graph::forget_bindings`].
    pub fn binding_count(&self) -> usize {
        self.bound.len()
    }

    pub fn forget_bindings(&mut self) {
        self.bound.clear();
    }

    /// The occurs check of one unification, while the budget for it lasts.
    #[inline]
    pub(super) fn check_occurrence(&mut self, first_binding: usize) -> Result<(), Mismatch> {
        if self.eager_occurs_checks == 0 {
            return Ok(());
        }
        let (cyclic, visited) = self.find_cycle(first_binding);
        self.eager_occurs_checks = self.eager_occurs_checks.saturating_sub(visited);
        if !cyclic {
            return Ok(());
        }
        let bindings = self.bound[first_binding..].to_vec();
        Err(Mismatch::Infinite(bindings.into_iter().rfind(|&(variable, _)| {
            let root = self.find(variable).0;
            self.marks.get(root) == Some(ON_PATH)
        })))
    }

    /// Searches below the bindings from `first_binding` on, and counts the nodes it visits.
    fn find_cycle(&mut self, first_binding: usize) -> (bool, usize) {
        self.marks.start(self.table.len());
        self.stack.clear();
        self.stack.extend(self.bound[first_binding..].iter().map(|&(_, structure)| (structure, ON_PATH)));
        let mut visited = 0;
        while let Some((ty, mark)) = self.stack.pop() {
            visited += 1;
            if mark == FINITE {
                self.marks.set(ty, FINITE);
                continue;
            }
            let (root, node) = self.find(ty);
            if node.arity == 0 || node.level == GROUND || node.head == Head::Variant {
                continue;
            }
            match self.marks.get(root) {
                Some(ON_PATH) => return (true, visited),
                Some(_) => {}
                None => {
                    self.marks.set(root, ON_PATH);
                    self.stack.push((root, FINITE));
                    (0..node.arity()).for_each(|index| self.stack.push((self.part(node, index), ON_PATH)));
                }
            }
        }
        (false, visited)
    }

    /// A cycle that makes a type deeper than itself, if there is one.
    ///
    /// An image is at least as deep as its source, and a whole is deeper than its parts. So no
    /// finite types satisfy a cycle of such edges that has one from a part to a whole.
    pub fn find_growth(&mut self) -> Option<Growth> {
        let (nodes, edges) = self.depth_order();
        let order = Adjacency::new(nodes.len(), edges.iter().copied());
        let component = order.components(|edge| edge.node);
        let on_cycle = |&&(from, to): &&(u32, Deeper)| {
            to.image_under.is_none() && component[from as usize] == component[to.node as usize]
        };
        let &(part, whole) = edges.iter().find(on_cycle)?;

        let mut reached_by: Vec<Option<Deeper>> = vec![None; nodes.len()];
        let mut frontier = VecDeque::from([whole.node]);
        while let Some(node) = frontier.pop_front().filter(|&node| node != part) {
            for &edge in order.from(node) {
                if edge.node != whole.node && reached_by[edge.node as usize].is_none() {
                    reached_by[edge.node as usize] = Some(Deeper { node, ..edge });
                    frontier.push_back(edge.node);
                }
            }
        }
        let mut path: Vec<Deeper> =
            std::iter::successors(reached_by[part as usize], |step| reached_by[step.node as usize]).collect();
        path.reverse();
        let on_path = path.iter().map(|step| step.node).chain([part]).map(|number| nodes[number as usize]);
        let nodes = on_path.filter(|&node| !matches!(self.node(node).head, Head::Row(_))).collect();
        Some(Growth { substitutions: path.iter().filter_map(|step| step.image_under).collect(), nodes })
    }

    /// Numbers the nodes below the live inequalities and the latest bindings, and lists the edges between them.
    fn depth_order(&mut self) -> (Vec<Type>, Vec<(u32, Deeper)>) {
        self.marks.start(self.table.len());
        let mut nodes: Vec<Type> = Vec::new();
        let mut edges = Vec::new();
        for inequality in self.images.live().collect::<Vec<_>>() {
            let source = self.number(inequality.source, &mut nodes);
            let node = self.number(inequality.target, &mut nodes);
            edges.push((source, Deeper { node, image_under: Some(inequality.substitution) }));
        }
        self.latest_bindings().into_iter().for_each(|structure| _ = self.number(structure, &mut nodes));
        let mut whole = 0;
        while let Some(&root) = nodes.get(whole as usize) {
            let node = self.node(root);
            let parts = if node.level > GROUND { node.arity() } else { 0 };
            for index in 0..parts {
                let part = self.number(self.part(node, index), &mut nodes);
                edges.push((part, Deeper { node: whole, image_under: None }));
            }
            whole += 1;
        }
        (nodes, edges)
    }

    fn number(&mut self, ty: Type, nodes: &mut Vec<Type>) -> u32 {
        let root = self.find(ty).0;
        self.marks.get(root).unwrap_or_else(|| {
            self.marks.set(root, nodes.len() as u32);
            nodes.push(root);
            nodes.len() as u32 - 1
        })
    }
}
