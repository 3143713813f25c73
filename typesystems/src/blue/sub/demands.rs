//! All the demands that each variable is below, directly or through other variables.

use std::cell::Cell;
use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use super::closure::Closure;
use super::joins::CROWD;
use crate::subtyping::{Form, FormId};

/// A variable with more demands than this keeps no list, and they are sought when asked for.
const MOST_LISTED: usize = 4 * CROWD;

pub(super) struct Demands {
    /// Complete up to `MOST_LISTED`, and cut off one past it.
    listed: IndexVec<FormId, Vec<FormId>>,
    /// A node with the same demands. A variable with no list may only pass its values on.
    delegates: IndexVec<FormId, FormId>,
    steps: Cell<usize>,
}

impl Demands {
    pub fn of(closure: &mut Closure) -> Demands {
        closure.cover_forms();
        let mut listed: IndexVec<FormId, Vec<FormId>> = index_vec![Vec::new(); closure.bounds.len()];
        let mut direct: BTreeMap<FormId, Vec<(FormId, FormId)>> = BTreeMap::new();
        for variable in closure.bounds.indices() {
            for demand in closure.bounds[variable].demands.clone() {
                direct.entry(closure.representative(demand)).or_default().push((variable, demand));
            }
        }
        let mut last: IndexVec<FormId, Option<FormId>> = index_vec![None; listed.len()];
        for (representative, mut stack) in direct {
            while let Some((variable, demand)) = stack.pop() {
                if listed[variable].len() <= MOST_LISTED
                    && last[variable].replace(representative) != Some(representative)
                {
                    listed[variable].push(demand);
                    stack.extend(closure.bounds[variable].predecessors.iter().map(|&below| (below, demand)));
                }
            }
        }
        let passes_on = |node: FormId| {
            let bounds = &closure.bounds[node];
            listed[node].len() > MOST_LISTED && bounds.demands.is_empty() && bounds.successors.len() == 1
        };
        let mut delegates: IndexVec<FormId, FormId> = listed.indices().collect();
        let mut stack: Vec<FormId> = listed.indices().filter(|&node| !passes_on(node)).collect();
        while let Some(node) = stack.pop() {
            for &below in closure.bounds[node].predecessors.iter().filter(|&&below| passes_on(below)) {
                delegates[below] = delegates[node];
                stack.push(below);
            }
        }
        Demands { listed, delegates, steps: Cell::new(0) }
    }

    pub fn are_several(&self, variable: FormId) -> bool {
        self.listed[variable].len() > 1
    }

    pub fn delegate(&self, node: FormId) -> FormId {
        self.delegates[node]
    }

    /// The work of [`Demands::on`] so far.
    pub fn steps(&self) -> usize {
        self.steps.get()
    }

    /// The demands on any of `nodes`, sorted, less `Top`. A demand is below itself.
    pub fn on(&self, closure: &Closure, nodes: &[FormId]) -> Vec<FormId> {
        let (mut all, mut stack, mut seen) = (Vec::new(), nodes.to_vec(), FxHashSet::default());
        while let Some(node) = stack.pop().map(|node| self.delegates[node]) {
            self.steps.set(self.steps() + 1);
            match closure.forms[node] {
                Form::Variable if self.listed[node].len() <= MOST_LISTED => all.extend(&self.listed[node]),
                Form::Variable if seen.insert(node) => {
                    all.extend(&closure.bounds[node].demands);
                    stack.extend(&closure.bounds[node].successors);
                }
                Form::Variable | Form::Top => {}
                _ => all.push(node),
            }
        }
        self.steps.set(self.steps() + all.len());
        all.sort_unstable();
        all.dedup();
        all
    }
}
