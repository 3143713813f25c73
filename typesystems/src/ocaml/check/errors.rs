//! Records errors, and writes their types while the graph still has them.

use super::Checker;
use crate::engine::graph::{Head, Mismatch, Node, Place, Substitution, Type};
use crate::engine::site::{Names, Site};
use crate::engine::solver::Unsolved;
use crate::ocaml::error::{Clash, Difference, Error, ErrorKind, Link, Reason, Severity, Undecided};
use crate::ocaml::model::path::PathKind;
use crate::ocaml::write::{Namer, TypeWriter};
use crate::text::Span;

/// A growth chain gives the types of at most this many links.
const MOST_LINKS: usize = 6;

impl Checker<'_> {
    /// Records an error. Of the type errors in an expression only the first counts, as it may cause the others.
    #[cold]
    pub(super) fn report(&mut self, span: Span, kind: ErrorKind) {
        let severity = kind.severity();
        self.note_failure(span, severity);
        if !self.would_report(severity) {
            return;
        }
        let attempt = &mut self.attempt;
        let error = Error { span, kind, definition: None };
        attempt.findings.is_tainted |= severity == Severity::Invalid;
        if attempt.in_expression {
            attempt.findings.has_failed = true;
            attempt.findings.needs_ocaml_rule |= attempt.findings.has_ignored_equations;
            attempt.findings.failed_binding.get_or_insert(attempt.binding);
            let is_too_deep = matches!(error.kind, ErrorKind::TooDeep);
            attempt.is_halted |= !attempt.rules.is_careful || severity == Severity::Unknown || is_too_deep;
            attempt.errors.push(error);
        } else if self.progress.checked.errors.last().is_none_or(|last| last.span != span) {
            self.progress.checked.errors.push(error);
        }
    }

    /// A unit's own errors are reported when it is checked itself.
    pub(super) fn would_report(&self, severity: Severity) -> bool {
        let findings = self.attempt.findings;
        let is_only_counted = self.attempt.probing.as_ref().is_some_and(|probing| probing.is_quiet);
        let may_follow = findings.has_failed || findings.is_tainted || is_only_counted;
        let is_silenced = self.attempt.silenced > 0 || self.modules.is_reading_unit() || self.modules.is_out_of_work();
        !is_silenced && (severity == Severity::Invalid || !may_follow)
    }

    /// Requires what is at `span`, which has type `found`, to have type `expected`.
    #[inline]
    pub(super) fn expect(&mut self, span: Span, expected: Type, found: Type, reason: Reason) {
        if expected == found {
            return;
        }
        let place = self.place(span);
        if let Err(mismatch) = self.engine.graph.unify(expected, found, place) {
            self.mismatch(span, expected, found, reason, mismatch);
        }
    }

    /// A type that a message can trace back to `span`.
    #[inline]
    pub(super) fn originating_at(&mut self, ty: Type, span: Span) -> Type {
        if !self.attempt.rules.is_careful {
            return ty;
        }
        let place = self.place(span);
        self.engine.graph.with_origin(ty, place)
    }

    #[cold]
    pub(super) fn mismatch(&mut self, span: Span, expected: Type, found: Type, reason: Reason, mismatch: Mismatch) {
        if self.are_packages(mismatch) {
            self.attempt.findings.needs_care = true;
            if self.attempt.rules.is_careful && self.unify_through_packages(expected, found) {
                return;
            }
        }
        self.clash(span, expected, found, reason, mismatch);
    }

    #[cold]
    pub(super) fn clash(&mut self, span: Span, expected: Type, found: Type, reason: Reason, mismatch: Mismatch) {
        if !self.attempt.rules.is_careful {
            // The careful attempt that follows will say what is wrong.
            return self.report(span, ErrorKind::Interrupted);
        }
        if !self.would_report(Severity::Untypable) {
            return self.note_failure(span, Severity::Untypable);
        }
        let wholes = [expected, found].map(|whole| self.engine.graph.node(whole));
        let mut origins = wholes.map(|node| if node.head == Head::Variable { Place::NONE } else { node.origin });
        let mut parts = [expected, found];
        match mismatch {
            Mismatch::Heads(left, right) => {
                origins = [left.1.origin.or(origins[0]), right.1.origin.or(origins[1])];
                if self.is_whole_type(left.1) && self.is_whole_type(right.1) {
                    let revived = self.engine.graph.revive(left).zip(self.engine.graph.revive(right));
                    parts = revived.map_or(parts, Into::into);
                }
            }
            Mismatch::Infinite(Some((variable, structure))) => {
                let existing = self.engine.graph.len();
                if variable.is_among(existing) && structure.is_among(existing) {
                    parts = [variable, structure];
                }
            }
            _ => {}
        }
        let are_rigid = parts.map(|part| matches!(self.engine.graph.node(part).head, Head::Rigid(_)));
        let labels = parts.map(|part| self.label_texts(part));
        let [expected_text, found_text, one, other] = self.describe([expected, found, parts[0], parts[1]]);
        let difference = match mismatch {
            Mismatch::Heads((_, left), (_, right)) => match (left.head, right.head) {
                (Head::Present(tag) | Head::Possible(tag), Head::Absent) => Difference::Tag {
                    tag: self.text(tag).to_owned(),
                    is_expected: true,
                    others: self.tags_within(found),
                },
                (Head::Absent, Head::Present(tag) | Head::Possible(tag)) => Difference::Tag {
                    tag: self.text(tag).to_owned(),
                    is_expected: false,
                    others: self.tags_within(expected),
                },
                _ => Difference::Parts { expected: one, found: other, are_rigid, labels },
            },
            Mismatch::Infinite(_) => {
                Difference::Infinite((parts != [expected, found] || one != other).then_some((one, other)))
            }
            Mismatch::Escape(variable) => {
                let path = self.rigid_path(variable);
                Difference::Escape(self.path_text(path))
            }
            Mismatch::OutOfScope(path) => Difference::OutOfScope(self.path_text(path)),
        };
        let heads = wholes.map(|node| self.head_name(node));
        let [expected_from, found_from] = origins.map(|origin| self.tables.span(origin));
        let clash =
            Clash { reason, expected: expected_text, found: found_text, heads, difference, expected_from, found_from };
        self.report(span, ErrorKind::Clash(Box::new(clash)));
    }

    /// Whether a node is a type that can be written, and no piece of a row.
    fn is_whole_type(&self, node: Node) -> bool {
        match node.head {
            Head::Apply(path) => self.tables.paths[path].kind != PathKind::NoArgument,
            head => matches!(head, Head::Rigid(_) | Head::Variant),
        }
    }

    fn head_name(&self, node: Node) -> Option<String> {
        let Head::Apply(path) = node.head else { return None };
        Some(match self.tables.paths.label(path) {
            Some(_) => "->".to_owned(),
            None if self.tables.paths.is_library(path) => self.path_text(path),
            None => String::new(),
        })
    }

    /// Types for one message: they share their variables, and each is cut to a length that reads.
    pub(super) fn describe<const N: usize>(&mut self, types: [Type; N]) -> [String; N] {
        let mut texts = self.describe_all(&types).into_iter();
        types.map(|_| texts.next().unwrap_or_default())
    }

    fn describe_all(&mut self, types: &[Type]) -> Vec<String> {
        let together = self.freeze_for_message(types);
        let namer = Namer::new(&self.tables, &self.progress.declared_types, self.options.is_dialogue);
        TypeWriter::new(&self.templates, namer).components(together)
    }

    /// Reports why the engine stopped. `span` stands in where it knows no place.
    #[cold]
    pub(super) fn unsolved(&mut self, unsolved: Unsolved, span: Span) {
        let at = |tables: &super::Tables, place: Place| tables.span(place).unwrap_or(span);
        let (span, kind) = match unsolved {
            Unsolved::Clash(Substitution { site, source, target, .. }, mismatch) => {
                let reason = match site {
                    Site::Use(name, _) => Reason::Instance(self.tables.locals[name].word.span),
                    _ => Reason::Context,
                };
                // The solver has the source's side first, and that is what is found.
                let mismatch = if let Mismatch::Heads(found, expected) = mismatch {
                    Mismatch::Heads(expected, found)
                } else {
                    mismatch
                };
                return self.clash(at(&self.tables, site.place()), target, source, reason, mismatch);
            }
            Unsolved::Growth(chain) if chain.is_empty() => (span, ErrorKind::Cyclic),
            Unsolved::Growth(chain) => {
                let sides: Vec<Type> =
                    chain.iter().take(MOST_LINKS).flat_map(|link| [link.source, link.target]).collect();
                let mut texts =
                    if self.attempt.rules.is_careful { self.describe_all(&sides) } else { Vec::new() }.into_iter();
                let link = |link: &Substitution| Link {
                    span: at(&self.tables, link.site.place()),
                    name: link.site.reference().map(|name| self.tables.reference(name).0.to_owned()),
                    general: texts.next().unwrap_or_default(),
                    instance: texts.next().unwrap_or_default(),
                };
                (at(&self.tables, chain[0].site.place()), ErrorKind::Growth(chain.iter().map(link).collect()))
            }
            Unsolved::Undecided(undecided) => {
                let sites = undecided.sites.iter().map(|site| at(&self.tables, site.place())).collect();
                let name =
                    undecided.sites.iter().find_map(|site| site.reference()).map(|name| self.tables.reference(name));
                let name = name.map(|(name, binder)| (name.to_owned(), binder));
                (
                    span,
                    ErrorKind::Undecided(Box::new(Undecided {
                        steps: undecided.steps,
                        sites,
                        name,
                        depths: undecided.depths,
                    })),
                )
            }
            Unsolved::TooLarge(limit, place) => (at(&self.tables, place), ErrorKind::TooLarge(limit)),
            Unsolved::Interrupted => (span, ErrorKind::Interrupted),
        };
        self.report(span, kind);
        // What was left unsolved would only fail again.
        self.engine.graph.images.worklist.clear();
        self.engine.deferred.clear();
    }

    /// Gives up on the current attempt, even if it has failed before.
    #[cold]
    pub(super) fn too_large(&mut self, span: Span) {
        self.report(span, ErrorKind::TooLarge(self.engine.type_limit));
        self.attempt.is_halted = true;
    }
}
