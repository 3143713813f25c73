//! Finds the suspects, from the outside in. If a hole for an expression leaves the error, so does a hole for any
//! part of it, and the search passes over those.

use blue_typesystems::System;
use blue_typesystems::text::Span;
use index_vec::IndexVec;

use super::{Case, Hole, NodeId, Outcome, Tree, Typed};

/// What holes at one node have shown.
#[derive(Clone, Default)]
pub(super) struct Evidence {
    /// Whether a hole removes the error.
    pub is_suspect: bool,
    /// How many failures are left with the hole.
    pub failures: usize,
    /// Whether a hole of one type does as well.
    pub fits_at_one_type: bool,
    /// Whether it does as well to cut the expression off from its context, so that nothing is wrong inside it.
    pub is_sound_inside: bool,
    pub wanted: Option<Typed>,
    pub own: Option<Typed>,
}

impl Evidence {
    /// Whether a hole removes every failure.
    pub fn is_complete(&self) -> bool {
        self.is_suspect && self.failures == 0
    }
}

pub(super) struct Search {
    /// The system whose rule for recursion it followed.
    pub system: System,
    /// Where checking first fails without a hole, and how often it fails.
    pub place: Span,
    pub failures: usize,
    pub evidence: IndexVec<NodeId, Evidence>,
}

impl Search {
    /// Gives `None` if the failed definition takes the case past `limit` steps. An earlier one is then only left out.
    pub fn new(tree: &Tree, case: &mut dyn Case, system: System, limit: usize) -> Option<Search> {
        let Outcome { failures, .. } = case.check(system, None)?;
        let evidence = tree.nodes().map(|_| Evidence::default()).collect();
        let mut search = Search { system, place: *failures.first()?, failures: failures.len(), evidence };
        for root in tree.roots().rev() {
            let mut waiting = tree[root].parts.clone();
            while let Some(node) = waiting.pop() {
                if case.steps() > limit {
                    tree.within(root).for_each(|node| search.evidence[node] = Evidence::default());
                    return (tree.age(root) > 0).then_some(search);
                }
                search.evidence[node] = search.examine(tree, case, node);
                if search.evidence[node].is_suspect {
                    waiting.extend(&tree[node].parts);
                }
            }
        }
        Some(search)
    }

    pub fn suspects(&self) -> impl Iterator<Item = NodeId> {
        self.evidence.indices().filter(|&node| self.evidence[node].is_suspect)
    }

    /// The expression that failed, and then the suspects that are sound inside, the nearest to it first.
    pub fn nearest(&self, tree: &Tree) -> Vec<NodeId> {
        let mut sound: Vec<NodeId> = self.suspects().filter(|&node| self.evidence[node].is_sound_inside).collect();
        if self.has_complete_suspect() {
            sound.retain(|&node| self.evidence[node].is_complete());
        }
        sound.sort_by_key(|&node| tree[node].span.start.abs_diff(self.place.start));
        tree.around(self.place).into_iter().chain(sound).collect()
    }

    pub fn has_complete_suspect(&self) -> bool {
        self.evidence.iter().any(Evidence::is_complete)
    }

    fn examine(&self, tree: &Tree, case: &mut dyn Case, node: NodeId) -> Evidence {
        let is_leaf = tree[node].parts.is_empty();
        let mut check =
            |keeps_inside, has_one_type| case.check(self.system, Some(Hole { node, keeps_inside, has_one_type }));
        let Some(mut best) = check(is_leaf, false) else { return Evidence::default() };
        let failures = best.failures.len();
        let does_as_well =
            |outcome: &Outcome| !outcome.failures.contains(&self.place) && outcome.failures.len() <= failures;
        let mut evidence = Evidence { failures, ..Evidence::default() };
        evidence.is_suspect = failures <= self.failures && does_as_well(&best);
        if evidence.is_suspect {
            if let Some(simpler) = check(is_leaf, true).filter(does_as_well) {
                (best, evidence.fits_at_one_type) = (simpler, true);
            }
            evidence.is_sound_inside = is_leaf;
            if !is_leaf && let Some(cut) = check(true, evidence.fits_at_one_type) {
                evidence.is_sound_inside = does_as_well(&cut);
                best = if evidence.is_sound_inside { cut } else { Outcome { own: cut.own, ..best } };
            }
        }
        Evidence { wanted: best.wanted, own: best.own, ..evidence }
    }
}
