//! The occurs check. It sees through openings, which would copy a growing type for ever.

use rustc_hash::FxHashSet;

use super::error::Solved;
use super::solve::{Demand, Solver};
use super::store::{Head, Node, Ty};
use super::{Site, TypeErrorKind};
use crate::engine::components::Adjacency;

/// A size of types, in which `t` and the type of self count nothing.
#[derive(Clone, Copy, PartialEq)]
enum Measure {
    /// Opening does not lower it, and keeps it if the type put for `t` is that of self.
    Height,
    /// The height in which no object counts. Every opening keeps it.
    Arrows,
}

/// What is known of the sizes of the roots.
struct Order {
    /// Each edge leads to a type that is no larger.
    edges: Adjacency<u32>,
    /// The edges that lead to a smaller type.
    strict: Vec<(u32, u32)>,
    /// The declared side of each opening.
    sites: Vec<(u32, Site)>,
}

impl Solver {
    /// Fails if some type would have to be larger than itself.
    pub(super) fn check_growth(&mut self) -> Solved {
        self.check_measure(Measure::Height)?;
        self.check_measure(Measure::Arrows)
    }

    fn check_measure(&mut self, measure: Measure) -> Solved {
        let Order { edges, strict, sites } = self.order(measure);
        let components = edges.components(|target| target);
        let component = |ty: u32| components[ty as usize];
        let Some(&(ty, _)) = strict.iter().find(|&&(whole, part)| component(whole) == component(part)) else {
            return Ok(());
        };
        let on_cycle = sites.into_iter().filter(|&(declared, _)| component(declared) == component(ty));
        let site = on_cycle.map(|(_, site)| site).max_by_key(|site| site.span);
        Err(TypeErrorKind::Infinite(self.store.node(Ty(ty)).origin, site).into())
    }

    /// Whether a type is lower than an object in every solution.
    pub(super) fn is_lower(&mut self, ty: Ty, object: Node) -> bool {
        let edges = self.order(Measure::Height).edges;
        let (mut stack, mut lower) = (vec![self.store.root(self.store.part(object, 0)).0], FxHashSet::default());
        while let Some(next) = stack.pop() {
            stack.extend(edges.from(next).iter().filter(|&&target| lower.insert(target)));
        }
        lower.contains(&self.store.root(ty).0)
    }

    fn order(&mut self, measure: Measure) -> Order {
        let (mut edges, mut strict, mut sites) = (Vec::new(), Vec::new(), Vec::new());
        for ty in (0..self.store.len() as u32).map(Ty) {
            let (root, node) = self.store.find(ty);
            if root == ty && (node.head != Head::Object || measure == Measure::Height) {
                let first = edges.len();
                edges.extend(self.store.parts(node).into_iter().map(|part| (ty.0, self.store.root(part).0)));
                if matches!(node.head, Head::Arrow | Head::Object) {
                    strict.extend_from_slice(&edges[first..]);
                }
            }
        }
        for &(demand, site) in &self.tasks {
            let Demand::Opens(opening) = demand else { continue };
            let [declared, opened] = [opening.declared, opening.opened].map(|ty| self.store.root(ty).0);
            edges.push((opened, declared));
            if measure == Measure::Arrows || self.store.node(opening.this).head != Head::Object {
                edges.push((declared, opened));
            }
            sites.push((declared, site));
        }
        Order { edges: Adjacency::new(self.store.len(), edges.iter().copied()), strict, sites }
    }
}
