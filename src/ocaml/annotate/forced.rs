//! The annotations that are needed whatever the others are, and so take no trial.
//!
//! A typing in ⊢∀B is an instance of the one in ⊢M, in which a name without an annotation has one
//! type at its definition and at all its uses in the group. Often that alone loses generality.

use blue_typesystems::blue::term::Name;
use blue_typesystems::types::TypeRef;
use rustc_hash::{FxHashMap, FxHashSet};

use super::candidates::Candidate;
use super::compare::Typed;

/// The candidates that are sure to need their annotation, and the others.
pub(super) fn partition<'a>(target: &Typed, candidates: &'a [Candidate<'a>]) -> [Vec<&'a Candidate<'a>>; 2] {
    // No two variables that one definition quantifies may be merged.
    let members = |name: Name| target.detail.quantified(name).into_iter().map(move |ty| (ty, name));
    let families: FxHashMap<TypeRef, Name> = target.definitions().into_iter().flat_map(members).collect();
    let (forced, doubtful) = candidates.iter().partition(|it| narrows(target, it, &families));
    [forced, doubtful]
}

/// Whether giving a candidate the type of all its uses gives a variable a structure, or merges two
/// that must stay apart.
fn narrows(target: &Typed, candidate: &Candidate, families: &FxHashMap<TypeRef, Name>) -> bool {
    let (name, types) = (candidate.member.name, &target.detail.types);
    let Some(root) = target.detail.names[name].filter(|_| target.program.names[name].annotation.is_none()) else {
        return false;
    };
    let (mut seen, mut images, mut merged) = (FxHashSet::default(), FxHashSet::default(), FxHashSet::default());
    let mut stack: Vec<_> = candidate.instances.iter().chain([&root]).map(|&instance| (root, instance)).collect();
    while let Some((general, image)) = stack.pop() {
        if !seen.insert((general, image)) {
            continue;
        }
        if types[general].is_variable()
            && (!types[image].is_variable()
                || !images.insert(image)
                || families.get(&image).is_some_and(|&family| !merged.insert((general, family))))
        {
            return true;
        }
        stack.extend(types[general].parts().into_iter().zip(types[image].parts()));
    }
    false
}
