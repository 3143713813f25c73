//! Effects. A function is impure if it holds an impure operation, or calls an impure function.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::error::Solved;
use super::store::{Store, Ty};
use super::{Operation, Purity, TypeErrorKind};
use crate::text::Span;

/// What the rules say of the effect variables.
#[derive(Default)]
pub(super) struct Effects {
    pub operations: Vec<(Ty, Operation, Span)>,
    /// The effect of a function that is called, that of its caller, and the call.
    pub calls: Vec<(Ty, Ty, Span)>,
    pub pure: Vec<(Ty, Purity)>,
}

/// Why an effect is impure.
#[derive(Clone, Copy)]
enum Cause {
    Operation(Operation, Span),
    Call(Ty, Span),
}

impl Effects {
    /// The roots of the effects that must be impure. The search is breadth first, for the shortest chain.
    pub fn solve(&self, store: &mut Store) -> Solved<FxHashSet<Ty>> {
        let mut callers: FxHashMap<Ty, Vec<(Ty, Cause)>> = FxHashMap::default();
        for &(callee, caller, place) in &self.calls {
            let callee = store.root(callee);
            callers.entry(callee).or_default().push((store.root(caller), Cause::Call(callee, place)));
        }
        let operations = self.operations.iter();
        let mut queue: VecDeque<(Ty, Cause)> = operations
            .map(|&(effect, operation, place)| (store.root(effect), Cause::Operation(operation, place)))
            .collect();
        let mut causes = FxHashMap::default();
        while let Some((effect, cause)) = queue.pop_front() {
            if let Entry::Vacant(entry) = causes.entry(effect) {
                entry.insert(cause);
                queue.extend(callers.remove(&effect).unwrap_or_default());
            }
        }
        for &(effect, purity) in &self.pure {
            let (mut effect, mut calls) = (store.root(effect), Vec::new());
            while let Some(&cause) = causes.get(&effect) {
                match cause {
                    Cause::Operation(operation, place) => {
                        return Err(TypeErrorKind::Impure(purity, calls, operation, place).into());
                    }
                    Cause::Call(callee, place) => {
                        calls.push(place);
                        effect = callee;
                    }
                }
            }
        }
        Ok(causes.into_keys().collect())
    }
}
