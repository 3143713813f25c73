//! Errors in recursive definitions.
//!
//! Polymorphic recursion lets a wrong call pass, and fails later with types that nobody meant. Most people mean
//! each function to have one type in its own body. So the search first follows that rule, which is ⊢∀B's.

use blue_typesystems::System;
use blue_typesystems::text::Span;

use super::{Case, NodeId, Role, SEARCH_STEPS, Search, Tree};
use crate::report::Diagnostic;

/// The search by the simpler rule, unless only the system's own rule lets one hole mend the definition.
/// `place` is where the system found the error.
pub(super) fn search(tree: &Tree, case: &mut dyn Case, system: System, place: Span) -> Option<Search> {
    let limit = case.steps() + SEARCH_STEPS;
    if system.is_decidable() {
        return Search::new(tree, case, system, limit);
    }
    let simple = Search::new(tree, case, System::ForallB, limit);
    let is_mended = simple.as_ref().is_some_and(Search::has_complete_suspect);
    let fails_alike = simple.as_ref().is_some_and(|simple| simple.place == place);
    if is_mended && (fails_alike || tree.nodes().any(|node| tree.is_recursive_use(node))) {
        return simple;
    }
    match Search::new(tree, case, system, limit) {
        Some(own) if own.has_complete_suspect() => Some(own),
        own => {
            let is_about_recursion = tree.around(place).is_some_and(|node| tree.is_recursive_use(node));
            if fails_alike || is_about_recursion { simple.or(own) } else { own }
        }
    }
}

/// Whether a type grows through the recursive uses themselves, so that their chain is the best explanation.
/// It is not if an argument is at fault, or if another branch shows what the result was meant to be.
pub(super) fn keeps_growth_chain(tree: &Tree, search: &Search, error: &Diagnostic) -> bool {
    if error.code != "growing-type" {
        return false;
    }
    let is_at_fault = |node: NodeId| search.evidence[node].is_complete();
    let has_other_cause = |place: Span| {
        let Some(name) = tree.around(place).filter(|&name| tree[name].role == Role::Called) else { return false };
        let is_branch = |node: NodeId| matches!(tree[node].role, Role::Case | Role::Then | Role::Else);
        tree.siblings(name).0[1..].iter().copied().any(is_at_fault) || tree.ancestry(name).any(is_branch)
    };
    !search.has_complete_suspect() || !error.labels.iter().all(|label| has_other_cause(label.span))
}
