//! How long the solver may run, and when it looks for growth.

use crate::engine::graph::Graph;

/// The default bound of the smallest scope.
const BASE_STEPS: u64 = 500_000;
/// What stands for it in a try that may be thrown away.
const EARLY_STEPS: u64 = 10_000;
/// What each node of a scope adds to it.
const STEPS_PER_NODE: u64 = 50;
/// Each inequality may have to cross the whole scope. This caps what that adds.
const MOST_CROSSINGS: u64 = 8_000_000;

/// A scope of this many nodes is checked for growth sooner, which keeps its trace short.
const SMALL_SCOPE: u64 = 32;

/// The steps of the current recursive scope.
#[derive(Clone, Copy, Default)]
pub(crate) struct Budget {
    bound: Option<u64>,
    /// The most nodes that the graph may hold.
    pub node_limit: usize,
    /// Whether to give up long before the bound, as a more careful try will follow.
    pub gives_up_early: bool,
    pub steps: u64,
    next_check: u64,
    /// The nodes that do not count towards the scope's size: older ones, and the solver's own.
    other_nodes: usize,
    older_substitutions: usize,
}

impl Budget {
    pub fn new(bound: Option<u64>, node_limit: usize) -> Budget {
        Budget { bound, node_limit, ..Budget::default() }
    }

    /// Measures the scope from here on: no earlier inequality can reach it.
    pub fn restart_size(&mut self, graph: &Graph) {
        self.other_nodes = graph.len();
        self.older_substitutions = graph.images.substitutions.len();
    }

    pub fn restart_count(&mut self) {
        (self.steps, self.next_check) = (0, 0);
    }

    pub(super) fn solver_made(&mut self, nodes: usize) {
        self.other_nodes += nodes;
    }

    /// The bound, and the step of the next growth check. A check takes time in proportion to the
    /// scope, so it waits for as many steps, and most scopes are solved before their first.
    pub(super) fn limits(&self, graph: &Graph) -> (u64, u64) {
        let size = graph.len().saturating_sub(self.other_nodes) as u64;
        let inequalities = graph.images.substitutions.len().saturating_sub(self.older_substitutions) as u64;
        let default = BASE_STEPS + STEPS_PER_NODE * size + MOST_CROSSINGS.min(inequalities * size);
        let first_check = size + 2 * size.saturating_sub(SMALL_SCOPE) + graph.images.live_count() as u64;
        let patience = if self.gives_up_early { EARLY_STEPS + STEPS_PER_NODE * size } else { u64::MAX };
        (self.bound.unwrap_or(default).min(patience), self.next_check.max(first_check))
    }

    /// Notes a check that found nothing, and gives the step of the next.
    pub(super) fn checked(&mut self) -> u64 {
        self.next_check = 2 * self.steps + 1;
        self.next_check
    }
}
