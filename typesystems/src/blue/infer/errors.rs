//! Turns a failure of the unifier or the solver into a [`TypeErrorKind`], while its types still exist.

use super::{Checked, Checker};
use crate::blue::error::{Clash, Difference, Link, Reason, TypeErrorKind};
use crate::blue::places::term_at;
use crate::blue::term::TermId;
use crate::engine::graph::{Exporter, Head, Mismatch, Place, Substitution, Type};
use crate::engine::site::{Names, Site};
use crate::engine::solver::Unsolved;

impl Checker<'_> {
    /// Requires `term`, which has type `found`, to have type `expected`.
    #[inline]
    pub(super) fn expect(&mut self, term: TermId, expected: Type, found: Type, reason: Reason) -> Checked {
        self.engine
            .graph
            .unify(expected, found, term.into())
            .map_err(|mismatch| self.clash(term, expected, found, reason, mismatch))
    }

    /// Gives up at `term` if all the types together are too large.
    #[inline]
    pub(super) fn check_size(&mut self, term: TermId) -> Checked {
        self.engine.check_size(term.into()).map_err(|unsolved| self.stopped(unsolved))
    }

    #[cold]
    pub(super) fn clash(
        &mut self,
        term: TermId,
        expected: Type,
        found: Type,
        reason: Reason,
        mismatch: Mismatch,
    ) -> Box<TypeErrorKind> {
        // A first try is thrown away, and the second one describes the error.
        if !self.engine.graph.keeps_undo_log {
            return Box::new(TypeErrorKind::Interrupted);
        }
        let mut origins: [Place; 2] = [expected, found]
            .map(|whole| self.engine.graph.node(whole))
            .map(|node| if node.head == Head::Variable { Place::NONE } else { node.origin });
        let parts = if let Mismatch::Heads(left, right) = mismatch {
            self.engine.graph.revive(left).zip(self.engine.graph.revive(right))
        } else {
            None
        };
        let existing = self.engine.graph.len();
        let mut exporter = Exporter::for_message(&mut self.engine.graph, &mut self.types);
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
            // Every constructor of Blue is in scope everywhere.
            Mismatch::OutOfScope(_) => Difference::Parts(expected, found),
        };
        let [expected_from, found_from] = origins.map(|origin| self.program.span(origin));
        Box::new(TypeErrorKind::Clash(Box::new(Clash {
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
    pub(super) fn stopped(&mut self, stop: Unsolved) -> Box<TypeErrorKind> {
        Box::new(match stop {
            Unsolved::Clash(Substitution { site, source, target, .. }, mismatch) => {
                let reason = match site {
                    Site::Use(name, _) => Reason::Instance(name),
                    Site::Declaration(name, _) => Reason::Declared(name),
                    Site::Partial(name, _) => {
                        self.program.names[name].annotation.map_or(Reason::Context, |it| Reason::Annotation(it.body))
                    }
                    Site::Forall(_) | Site::Given(_) | Site::Restriction(..) => Reason::Context,
                };
                let mismatch = match mismatch {
                    Mismatch::Heads(found, expected) => Mismatch::Heads(expected, found),
                    other => other,
                };
                let Some(term) = term_at(site.place()) else { return Box::new(TypeErrorKind::Cyclic) };
                return self.clash(term, target, source, reason, mismatch);
            }
            Unsolved::Growth(chain) if chain.is_empty() => TypeErrorKind::Cyclic,
            Unsolved::Growth(chain) => {
                let mut exporter = Exporter::for_message(&mut self.engine.graph, &mut self.types);
                let link = |Substitution { site, source, target, .. }| Link {
                    site,
                    source: exporter.export(source),
                    target: exporter.export(target),
                };
                TypeErrorKind::Growth(chain.into_iter().map(link).collect())
            }
            Unsolved::Undecided(undecided) => TypeErrorKind::Undecided(undecided),
            Unsolved::TooLarge(limit, place) => TypeErrorKind::TooLarge(limit, term_at(place)),
            Unsolved::Interrupted => TypeErrorKind::Interrupted,
        })
    }
}
