//! Turns a failure of the unifier or the solver into a [`Problem`], while its types still exist.

use super::{Engine, Fault};
use crate::blue::problem::{Clash, Difference, Link, Problem, Reason, Site};
use crate::blue::term::TermId;
use crate::engine::graph::{Exporter, Head, Mismatch, Origin, Substitution, Type};
use crate::engine::solver::Stop;

impl Engine<'_> {
    /// Requires `term`, which has type `found`, to have type `expected`.
    #[inline]
    pub(super) fn expect(&mut self, term: TermId, expected: Type, found: Type, reason: Reason) -> Result<(), Fault> {
        self.graph
            .unify(expected, found, term.into())
            .map_err(|mismatch| self.clash(term, expected, found, reason, mismatch))
    }

    /// Gives up at `term` if all the types together are too large.
    #[inline]
    pub(super) fn check_size(&self, term: TermId) -> Result<(), Fault> {
        let limit = self.solver.budget.node_limit;
        if self.graph.exceeds(limit) { Err(Box::new(Problem::TooLarge(limit, Some(term)))) } else { Ok(()) }
    }

    #[cold]
    pub(super) fn clash(
        &mut self,
        term: TermId,
        expected: Type,
        found: Type,
        reason: Reason,
        mismatch: Mismatch,
    ) -> Fault {
        if self.graph.is_reckless {
            return Box::new(Problem::Interrupted);
        }
        let mut origins: [Origin; 2] = [expected, found]
            .map(|whole| self.graph.node(whole))
            .map(|node| if node.head == Head::Variable { Origin::NONE } else { node.origin });
        let parts = if let Mismatch::Heads(left, right) = mismatch {
            self.graph.revive(left).zip(self.graph.revive(right))
        } else {
            None
        };
        let existing = self.graph.len();
        let mut exporter = Exporter::for_message(&mut self.graph, &mut self.types);
        let (expected, found) = (exporter.export(expected), exporter.export(found));
        let difference = match mismatch {
            Mismatch::Heads(left, right) => {
                origins = [left.1.origin.or(origins[0]), right.1.origin.or(origins[1])];
                match (left.1.head, right.1.head) {
                    (Head::Present(label), _) => Difference::Missing(label),
                    (_, Head::Present(label)) => Difference::Extra(label),
                    _ => parts.map_or(Difference::Parts(expected, found), |(left, right)| {
                        Difference::Parts(exporter.export(left), exporter.export(right))
                    }),
                }
            }
            Mismatch::Infinite(binding) => Difference::Infinite(
                binding
                    .filter(|(variable, structure)| variable.is_among(existing) && structure.is_among(existing))
                    .map(|(variable, structure)| (exporter.export(variable), exporter.export(structure))),
            ),
            Mismatch::Escape(variable) => Difference::Escape(variable),
        };
        let [expected_from, found_from] = origins.map(|origin| origin.span(self.program));
        Box::new(Problem::Clash(Box::new(Clash {
            term,
            reason,
            expected,
            found,
            difference,
            expected_from,
            found_from,
            is_weak: false,
        })))
    }

    #[cold]
    pub(super) fn stopped(&mut self, stop: Stop) -> Fault {
        Box::new(match stop {
            Stop::Clash(Substitution { site, source, target, .. }, mismatch) => {
                let reason = match site {
                    Site::Use(name, _) => Reason::Instance(name),
                    Site::Declaration(name, _) => Reason::Declared(name),
                    Site::Partial(annotation, _) => Reason::Annotation(annotation),
                    Site::Forall(_) | Site::Given(_) | Site::Restriction(..) => Reason::Context,
                };
                let mismatch = match mismatch {
                    Mismatch::Heads(found, expected) => Mismatch::Heads(expected, found),
                    other => other,
                };
                return self.clash(site.term(self.program), target, source, reason, mismatch);
            }
            Stop::Growth(chain) if chain.is_empty() => Problem::Cyclic,
            Stop::Growth(chain) => {
                let mut exporter = Exporter::for_message(&mut self.graph, &mut self.types);
                let link = |Substitution { site, source, target, .. }| Link {
                    site,
                    source: exporter.export(source),
                    target: exporter.export(target),
                };
                Problem::Growth(chain.into_iter().map(link).collect())
            }
            Stop::Undecided(undecided) => Problem::Undecided(undecided),
            Stop::TooLarge => Problem::TooLarge(self.solver.budget.node_limit, None),
            Stop::Interrupted => Problem::Interrupted,
        })
    }
}
