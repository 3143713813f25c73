//! Every fact that a search has derived, with its reason.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::evidence::refutation::{Contradiction, Fact, Refutation, Rule, Step, StepId};

const NO_PREMISE: StepId = StepId::MAX;

struct Entry {
    fact: Fact,
    rule: Rule,
    from: [StepId; 3],
}

impl Entry {
    fn premises(&self) -> impl Iterator<Item = StepId> {
        self.from.into_iter().filter(|&premise| premise != NO_PREMISE)
    }
}

#[derive(Default)]
pub(super) struct Log(Vec<Entry>);

impl Log {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn fact(&self, step: StepId) -> Fact {
        self.0[step as usize].fact
    }

    pub fn add(&mut self, fact: Fact, rule: Rule, premises: &[StepId]) -> StepId {
        let mut from = [NO_PREMISE; 3];
        from[..premises.len()].copy_from_slice(premises);
        self.0.push(Entry { fact, rule, from });
        self.0.len() as StepId - 1
    }

    /// The steps that a contradiction rests on, each fact once.
    pub fn refutation(&self, mut contradiction: Contradiction) -> Refutation {
        let ends = Vec::from_iter(cited(&mut contradiction).into_iter().map(|step| *step));
        let mut first = FxHashMap::<Fact, StepId>::default();
        self.needed_for(&ends, |step| step).for_each(|step| _ = first.entry(self.fact(step)).or_insert(step));
        let (mut steps, mut numbers) = (Vec::new(), FxHashMap::<Fact, StepId>::default());
        for entry in self.needed_for(&ends, |step| first[&self.fact(step)]).map(|step| &self.0[step as usize]) {
            let from = entry.premises().map(|premise| numbers[&self.fact(premise)]).collect();
            numbers.insert(entry.fact, steps.len() as StepId);
            steps.push(Step { fact: entry.fact, rule: entry.rule, from });
        }
        cited(&mut contradiction).into_iter().for_each(|step| *step = numbers[&self.fact(*step)]);
        Refutation { steps, contradiction }
    }

    /// The steps that `ends` rest on, in order, if each that is cited gives way to its `stand_in`.
    fn needed_for(&self, ends: &[StepId], stand_in: impl Fn(StepId) -> StepId) -> impl Iterator<Item = StepId> {
        let (mut needed, mut stack) = (BTreeSet::new(), ends.to_vec());
        while let Some(step) = stack.pop().map(&stand_in) {
            if needed.insert(step) {
                stack.extend(self.0[step as usize].premises());
            }
        }
        needed.into_iter()
    }
}

fn cited(contradiction: &mut Contradiction) -> Vec<&mut StepId> {
    match contradiction {
        Contradiction::Clash(one, other) | Contradiction::Escape(one, other) => vec![one, other],
        Contradiction::Cycle(steps) => steps.iter_mut().collect(),
        Contradiction::Induction { equations, .. } => {
            equations.iter_mut().flatten().flat_map(|route| &mut route.steps).collect()
        }
    }
}
