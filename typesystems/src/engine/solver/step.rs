//! One step of the solver.

use crate::engine::graph::{Graph, Head, Inequality, Mismatch, Place, Substitution, Type};
use crate::engine::site::Site;
use crate::engine::watch::Action;

/// Aligning rows makes new cells, so images on cells would make more for ever.
fn keeps_images(head: Head) -> bool {
    !matches!(head, Head::Row(_))
}

#[inline]
pub(super) fn choose(graph: &mut Graph, inequality: Inequality, substitution: Substitution) -> Action<Type> {
    let (source, node) = graph.find(inequality.source);
    if graph.trim_node(source, node) <= substitution.fixed {
        return Action::Fixed;
    }
    if let Some(image) = graph.image(node, inequality.substitution) {
        return Action::SameImage(image);
    }
    if node.is_variable() {
        return Action::Record;
    }
    let target = graph.node(inequality.target);
    let is_decided_tag = matches!((node.head, target.head), (Head::Possible(_), Head::Present(_) | Head::Absent));
    if is_decided_tag || keeps_images(node.head) && (target.head, target.arity()) == (node.head, node.arity()) {
        Action::Decompose
    } else {
        Action::Imitate
    }
}

#[inline]
pub(super) fn make(
    graph: &mut Graph,
    inequality: Inequality,
    substitution: Substitution,
    action: Action<Type>,
) -> Result<(), Mismatch> {
    let Inequality { source, target, .. } = inequality;
    let origin = if let Site::Use(_, place) = substitution.site { place } else { Place::NONE };
    match action {
        // The substitution leaves this type alone.
        Action::Fixed => graph.unify(source, target, origin).and_then(|()| graph.lower(source, substitution.home)),
        // A substitution is a function.
        Action::SameImage(image) => graph.unify(image, target, origin),
        // A substitution keeps constructors.
        Action::Record | Action::Decompose | Action::Imitate => {
            let (source, node) = graph.find(source);
            if keeps_images(node.head) {
                graph.record_image(inequality);
            }
            let mut image = graph.node(target);
            if let Action::Imitate = action {
                let imitation = graph.imitate(node, image.level);
                image = graph.node(imitation);
                graph.unify(imitation, target, origin).map_err(|mismatch| match mismatch {
                    Mismatch::Heads(left, right) if left.0 == imitation => Mismatch::Heads((source, node), right),
                    other => other,
                })?;
            }
            for index in 0..node.arity() {
                let target = match (node.head, image.head) {
                    // A tag that is there has each of its possible argument types, and one that is not has none.
                    (Head::Possible(_), Head::Present(_)) if index > 0 => graph.part(image, 0),
                    (Head::Possible(_), Head::Present(_) | Head::Absent) => continue,
                    _ => graph.part(image, index),
                };
                graph.images.worklist.push_back(Inequality { source: graph.part(node, index), target, ..inequality });
            }
            Ok(())
        }
    }
}

/// A watch goes down a type. A variable keeps it as an image of itself, and so passes it on to
/// whatever it becomes.
pub(super) fn watch(
    graph: &mut Graph,
    watch: Inequality,
    Substitution { site, home, .. }: Substitution,
) -> Result<(), Mismatch> {
    let node = graph.node(watch.source);
    if node.level <= home || graph.image(node, watch.substitution).is_some() {
        return Ok(());
    }
    // What an annotation leaves to inference cannot depend on what it quantifies.
    if let (Site::Partial(member, _), Head::Rigid(variable)) = (site, node.head)
        && graph.is_owner(variable, member)
    {
        return Err(Mismatch::Escape(variable));
    }
    graph.record_image(watch);
    for index in 0..node.arity() {
        let part = graph.part(node, index);
        // The relaxed value restriction generalises only what is covariant.
        if matches!(site, Site::Restriction(..)) && !graph.is_covariant(node.head, index) {
            graph.lower(part, home)?;
        } else {
            graph.images.worklist.push_back(Inequality { source: part, target: part, ..watch });
        }
    }
    Ok(())
}
