//! Finds the roots that a failed trial may be due to.

use index_vec::{IndexVec, index_vec};

use super::closure::Closure;
use crate::engine::components::Adjacency;
use crate::subtyping::{Form, FormId};

/// Whether each type has one of `parts` in it.
pub(super) fn containing(closure: &Closure, types: &[FormId], mut parts: Vec<FormId>) -> Vec<bool> {
    let mut parents: IndexVec<FormId, Vec<FormId>> = index_vec![Vec::new(); closure.forms.count()];
    for whole in parents.indices() {
        parts_of(&closure.forms[whole]).into_iter().for_each(|part| parents[part].push(whole));
    }
    let mut contains: IndexVec<FormId, bool> = index_vec![false; parents.len()];
    while let Some(part) = parts.pop() {
        contains[part] = true;
        parts.append(&mut parents[part]);
    }
    types.iter().map(|&ty| contains[ty]).collect()
}

/// Whether each node is in the largest of their parts of the closure. No constraint relates two parts.
pub(super) fn in_largest_part(closure: &Closure, nodes: &[Option<FormId>]) -> Vec<bool> {
    let relates =
        |&node: &FormId| closure.is_variable(node) || (closure.has_parts(node) && !closure.forms.is_ground(node));
    let mut edges: Vec<(u32, u32)> = Vec::new();
    for (node, bounds) in closure.bounds.iter_enumerated() {
        let above_and_below = bounds.values.iter().chain(&bounds.demands).chain(&bounds.successors).copied();
        for next in parts_of(&closure.forms[node]).into_iter().chain(above_and_below).filter(relates) {
            edges.extend([(node.raw(), next.raw()), (next.raw(), node.raw())]);
        }
    }
    let parts = Adjacency::new(closure.bounds.len(), edges.iter().copied()).components(|next| next);
    let mut sizes = vec![0_usize; parts.len()];
    edges.iter().for_each(|edge| sizes[parts[edge.0 as usize] as usize] += 1);
    let part = |node: &Option<FormId>| node.map(|node| parts[node.index()] as usize);
    let largest = nodes.iter().filter_map(part).max_by_key(|&part| sizes[part]);
    nodes.iter().map(|node| part(node) == largest).collect()
}

fn parts_of(form: &Form) -> Vec<FormId> {
    match form {
        Form::Apply(_, parts) => parts.to_vec(),
        Form::Record(fields) => fields.iter().map(|field| field.1).collect(),
        Form::Extension(beneath, fields) => fields.iter().map(|field| field.1).chain([*beneath]).collect(),
        _ => Vec::new(),
    }
}
