//! Finds a round from parts to wholes and from types to their images that adds depth.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::graph::Graph;
use crate::engine::components::Adjacency;
use crate::evidence::induction::Side;
use crate::evidence::refutation::{Contradiction, Node, StepId};

/// Such a round, unless types may be infinite.
pub(super) fn find(graph: &mut Graph) -> Option<Contradiction> {
    if graph.constraints.recursive_types {
        return None;
    }
    let (mut wholes, mut images) = (Vec::new(), Vec::new());
    for node in 0..graph.nodes() {
        wholes.extend(graph.edges(node, Side::Part).iter().map(|it| (graph.root(it.target), (node, it.step))));
        images.extend(graph.edges(node, Side::Image).iter().map(|it| (node, (graph.root(it.target), it.step))));
    }
    let upwards = Adjacency::new(graph.nodes() as usize, wholes.iter().chain(&images).copied());
    let components = upwards.components(|(target, _)| target);
    let is_on_cycle =
        |&(part, (whole, _)): &(Node, (Node, StepId))| components[part as usize] == components[whole as usize];
    let (part, (whole, step)) = wholes.into_iter().find(is_on_cycle)?;
    let mut round = shortest_way(&upwards, whole, part);
    round.push(step);
    Some(Contradiction::Cycle(round.into_iter().map(|step| graph.with_root_target(step)).collect()))
}

/// The steps from one node to another that it reaches.
fn shortest_way(upwards: &Adjacency<(Node, StepId)>, start: Node, mut end: Node) -> Vec<StepId> {
    let (mut before, mut queue) = (FxHashMap::default(), VecDeque::from([start]));
    while let Some(node) = queue.pop_front().filter(|&node| node != end) {
        for &(next, step) in upwards.from(node) {
            before.entry(next).or_insert_with(|| {
                queue.push_back(next);
                (node, step)
            });
        }
    }
    let mut way = Vec::new();
    while end != start {
        let (node, step) = before[&end];
        way.push(step);
        end = node;
    }
    way.reverse();
    way
}
