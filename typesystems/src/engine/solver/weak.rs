//! Weak references (the report's Appendix A).
//!
//! The type of a declared variable is weak, and so are the parts and images of a weak type. An
//! inequality whose right side is weak is an equation, known at its `home` level.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Solver, Unsolved, step};
use crate::engine::graph::{Graph, Inequality, Type};
use crate::engine::site::Names;
use crate::engine::watch::Action;

impl Solver<'_> {
    /// Makes the equations that the `weak` types call for, and solves, until none is left to make.
    pub fn solve_weak(&mut self, graph: &mut Graph, names: &dyn Names, weak: &[Type]) -> Result<(), Unsolved> {
        loop {
            self.solve(graph, names)?;
            let equations = weak_inequalities(graph, weak);
            if equations.is_empty() {
                return Ok(());
            }
            for equation in equations {
                let substitution = graph.images.substitutions[equation.substitution];
                step::make(graph, equation, substitution, Action::Fixed)
                    .map_err(|mismatch| Unsolved::Clash(substitution, mismatch))?;
            }
        }
    }
}

/// The inequalities with a weak side that are not yet equations. An equation makes its other
/// side weak too, so weakness crosses them both ways.
fn weak_inequalities(graph: &mut Graph, weak: &[Type]) -> Vec<Inequality> {
    let mut touching: FxHashMap<Type, Vec<Inequality>> = FxHashMap::default();
    for inequality in graph.images.all().collect::<Vec<_>>() {
        let (source, target) = (graph.find(inequality.source), graph.find(inequality.target).0);
        if source.1.level > graph.images.substitutions[inequality.substitution].home {
            [source.0, target].into_iter().for_each(|side| touching.entry(side).or_default().push(inequality));
        }
    }
    let (mut seen, mut stack, mut equations) = (FxHashSet::default(), weak.to_vec(), Vec::new());
    while let Some(ty) = stack.pop() {
        let (root, node) = graph.find(ty);
        if seen.insert(root) {
            stack.extend_from_slice(graph.parts(node));
            for inequality in touching.remove(&root).unwrap_or_default() {
                stack.extend([inequality.source, inequality.target]);
                equations.push(inequality);
            }
        }
    }
    equations
}
