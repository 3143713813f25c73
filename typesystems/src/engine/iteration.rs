//! Mycroft's iteration in place of the solver, to show its approximations.
//!
//! A round gives each recursive use a copy of its reference's previous approximation. The rounds
//! reach the solver's answer if there is one, and otherwise may go on for ever.

use std::ops::ControlFlow;

use super::Engine;
use super::graph::{Exporter, Substitution, TOP, Type};
use super::site::{Name, Names, Place, Undecided};
use super::solver::Unsolved;
use super::watch::Event;
use crate::types::Types;

/// The iteration ends at an approximation with more nodes than this, as a tree.
const MOST_NODES: u32 = 2_000;

/// An inequality that waits for its reference to close.
#[derive(Clone, Copy)]
pub(crate) struct Deferred {
    pub(super) substitution: Substitution,
    /// Whether it is a use that comes before its reference's scheme is made.
    pub(super) is_recursive: bool,
}

impl Engine<'_> {
    /// Iterates on the inequalities of the references that have closed, for at most `most` rounds.
    pub(super) fn iterate(
        &mut self,
        most: u32,
        names: &dyn Names,
        is_closed: impl Fn(Name) -> bool,
    ) -> Result<(), Unsolved> {
        let is_due = |deferred: &Deferred| deferred.substitution.site.reference().is_none_or(&is_closed);
        if !self.deferred.last().is_some_and(is_due) && self.level > TOP {
            return Ok(());
        }
        let (due, later): (Vec<Deferred>, Vec<Deferred>) = self.deferred.iter().partition(|deferred| is_due(deferred));
        self.deferred = later;
        let [recursive, others]: [Vec<Substitution>; 2] = [true, false]
            .map(|wanted| due.iter().filter(|due| due.is_recursive == wanted).map(|due| due.substitution).collect());
        let mut iterated: Vec<(Name, Substitution)> =
            recursive.iter().filter_map(|&used| Some((used.site.reference()?, used))).collect();
        iterated.sort_by_key(|&(name, _)| name);
        iterated.dedup_by_key(|&mut (name, _)| name);
        let sources: Vec<Type> = due.iter().map(|due| due.substitution.source).collect();

        let outcome = self.approximate(names, &iterated, [&recursive, &others], &sources, most);
        for &(name, _) in &iterated {
            let ending = match &outcome {
                Ok(()) => Event::Converged(name),
                Err(unsolved) => Event::Abandoned(name, unsolved.ending()),
            };
            _ = self.solver.watch.tell(&ending, &Types::new(), names);
        }
        outcome
    }

    /// Makes rounds until one changes nothing. Each of the `iterated` names comes with one of its uses.
    fn approximate(
        &mut self,
        names: &dyn Names,
        iterated: &[(Name, Substitution)],
        [recursive, others]: [&[Substitution]; 2],
        sources: &[Type],
        most: u32,
    ) -> Result<(), Unsolved> {
        let mut checked = 0;
        self.settle(others, sources, &mut checked)?;
        for round in 1..=most.max(1) {
            if iterated.iter().any(|(_, used)| self.graph.fingerprint(&[used.source]).0 > MOST_NODES) {
                return Err(Unsolved::TooLarge(MOST_NODES as usize, Place::NONE));
            }
            for &(name, used) in iterated {
                let approximation = |exporter: &mut Exporter| {
                    Event::Approximation(name, round, exporter.export_scheme(used.source, used.fixed))
                };
                if self.solver.watch.show(&mut self.graph, names, approximation) == ControlFlow::Break(()) {
                    return Err(Unsolved::Interrupted);
                }
            }
            let before = self.graph.fingerprint(sources);
            let copies: Vec<Type> = recursive.iter().map(|&used| self.copy_for(used)).collect::<Result<_, _>>()?;
            recursive.iter().zip(copies).try_for_each(|(&used, copy)| self.impose(used, copy))?;
            self.settle(others, sources, &mut checked)?;
            if self.graph.fingerprint(sources) == before {
                return Ok(());
            }
        }
        let sites = recursive.iter().map(|used| used.site).collect();
        Err(Unsolved::Undecided(Undecided { steps: most.into(), sites, depths: Vec::new() }))
    }

    /// Satisfies inequalities that form no cycle, in as many passes as their order needs.
    fn settle(
        &mut self,
        substitutions: &[Substitution],
        sources: &[Type],
        checked: &mut usize,
    ) -> Result<(), Unsolved> {
        for _ in 0..=substitutions.len() {
            let before = self.graph.fingerprint(sources);
            for &substitution in substitutions {
                let copy = self.copy_for(substitution)?;
                self.impose(substitution, copy)?;
            }
            if self.graph.has_new_cycle(checked) {
                return Err(Unsolved::Growth(Vec::new()));
            }
            if self.graph.fingerprint(sources) == before {
                break;
            }
        }
        Ok(())
    }

    fn copy_for(&mut self, substitution: Substitution) -> Result<Type, Unsolved> {
        let Substitution { source, fixed, home, target, site } = substitution;
        for part in self.graph.parts_within(source, fixed) {
            self.graph.lower(part, home).map_err(|escape| Unsolved::Clash(substitution, escape))?;
        }
        let level = self.graph.node(target).level.max(fixed + 1);
        let outside = std::mem::replace(&mut self.level, level);
        let copy = self.instance(source, fixed, site.place());
        self.level = outside;
        copy
    }

    fn impose(&mut self, substitution: Substitution, copy: Type) -> Result<(), Unsolved> {
        self.graph
            .unify(copy, substitution.target, Place::NONE)
            .map_err(|mismatch| Unsolved::Clash(substitution, mismatch))
    }
}
