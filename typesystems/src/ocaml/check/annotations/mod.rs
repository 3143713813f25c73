//! Finds the annotations with which OCaml's rule gives the types of ⊢M.
//!
//! An attempt in ⊢M notes its recursive members and its inequalities. When it ends, `needed` reads off
//! the solved graph which members cannot do without a scheme. Their types are written at the end of
//! the file, when the weak variables are settled, with the names that were in scope at each member.

mod needed;
mod written;

use std::collections::BTreeMap;

use super::Checker;
use super::modules::history::{History, Moment};
use super::terms::bindings::Bound;
use crate::System;
use crate::engine::graph::{Level, Substitution, Type};
use crate::engine::site::Name;
use crate::ocaml::model::template::Template;
use crate::ocaml::syntax::{ExpressionKind, LetBinding, TypeKind};
use crate::text::Span;

/// The names of recursive variants start after this many letters, which programs use themselves.
const ALPHABET: u32 = 26;

/// A member of a `let rec` that OCaml must be told the scheme of.
#[derive(Clone, Debug)]
pub struct NeededAnnotation {
    /// The name that it defines.
    pub name: Span,
    /// The scheme, as `'a. t`. There is none if no variable of it can be written at that place, or if it is too long.
    pub scheme: Option<String>,
    /// Where the parts of its binding are.
    pub layout: BindingLayout,
}

/// The places in `pattern parameters : annotation = body`.
#[derive(Clone, Debug)]
pub struct BindingLayout {
    /// The name, with any brackets and annotations around it.
    pub pattern: Span,
    /// Whether parameters follow the name.
    pub has_parameters: bool,
    /// The type after the `:`.
    pub annotation: Option<Span>,
    /// Whether that type is an arrow, a tuple or an alias.
    pub is_annotation_loose: bool,
    /// The names of `: type a b.`
    pub abstract_types: Vec<Span>,
    /// Where the types of a `: t :> u` before the `=` start, and where the right side ends.
    pub coercion: Option<(u32, u32)>,
    /// The `=`.
    pub equal: Span,
}

impl BindingLayout {
    fn of(binding: &LetBinding) -> BindingLayout {
        let is_loose = |kind| matches!(kind, TypeKind::Arrow(..) | TypeKind::Tuple(_) | TypeKind::Alias(..));
        let abstracting = binding.annotation.filter(|annotation| annotation.locally_abstract);
        let coercion = match binding.body.kind {
            ExpressionKind::Coerce(inner, source, target) if target.span.start < binding.equal.start => {
                Some((source.unwrap_or(target).span.start, inner.span.end))
            }
            _ => None,
        };
        BindingLayout {
            pattern: binding.pattern.span,
            has_parameters: !binding.parameters.is_empty(),
            annotation: binding.annotation.map(|annotation| Span { end: annotation.span.end, ..annotation.ty.span }),
            is_annotation_loose: binding.annotation.is_some_and(|annotation| is_loose(annotation.ty.kind)),
            abstract_types: abstracting.iter().flat_map(|it| it.quantified).map(|word| word.span).collect(),
            coercion,
            equal: binding.equal,
        }
    }
}

/// A member of a `let rec` in the current attempt.
struct Member {
    name: Name,
    ty: Type,
    /// The variables above this level are generic.
    level: Level,
    layout: BindingLayout,
    moment: Moment,
}

/// A member that needs an annotation, once its type has left the graph.
struct Found {
    scheme: Template,
    layout: BindingLayout,
    moment: Moment,
}

/// What has been noted of the current file.
#[derive(Default)]
pub(super) struct Notes {
    history: History,
    members: Vec<Member>,
    /// The inequalities of the current attempt, and whether each is a use of a member within its group.
    inequalities: Vec<(Substitution, bool)>,
    /// What the latest attempt has found.
    latest: Vec<(Span, Found)>,
    /// What the attempts that count have found, by the places of the names.
    found: BTreeMap<Span, Found>,
}

impl Checker<'_> {
    /// An attempt that tests agreement counts only if OCaml's rule gives its types.
    #[inline]
    fn takes_notes(&self) -> bool {
        let rules = self.attempt.rules;
        self.options.finds_annotations && rules.system == System::M && !rules.tests_agreement
    }

    #[inline]
    pub(super) fn note_inequality(&mut self, inequality: Substitution, is_recursive: bool) {
        if self.takes_notes() {
            self.progress.notes.inequalities.push((inequality, is_recursive));
        }
    }

    /// Notes a member whose group has just ended.
    #[inline]
    pub(super) fn note_member(&mut self, binding: &LetBinding, bound: &Bound, ty: Type) {
        if self.takes_notes() {
            let notes = &mut self.progress.notes;
            let (moment, layout) = (notes.history.record(&mut self.scope), BindingLayout::of(binding));
            notes.members.push(Member { name: bound.name, ty, level: self.engine.level, layout, moment });
        }
    }

    /// Ends the notes of an attempt, whose graph is still there.
    #[inline]
    pub(super) fn close_notes(&mut self, is_complete: bool) {
        if !self.options.finds_annotations {
            return;
        }
        let notes = &mut self.progress.notes;
        let (mut members, inequalities) = (std::mem::take(&mut notes.members), std::mem::take(&mut notes.inequalities));
        notes.latest.clear();
        if !is_complete || inequalities.is_empty() {
            return;
        }
        members.sort_by_key(|member| member.layout.pattern);
        let are_needed = self.needed_annotations(&members, &inequalities);
        self.claim_cells();
        for (Member { name, ty, level, layout, moment }, is_needed) in members.into_iter().zip(are_needed) {
            if is_needed {
                let name = self.tables.locals[name].word.span;
                let scheme = self.freeze(ty, level, name);
                self.progress.notes.latest.push((name, Found { scheme, layout, moment }));
            }
        }
    }

    /// Makes the latest attempt count.
    #[inline]
    pub(super) fn keep_notes(&mut self) {
        if self.options.finds_annotations {
            let notes = &mut self.progress.notes;
            notes.found.extend(notes.latest.drain(..));
        }
    }

    /// The annotations that OCaml needs to find the types of the file that has just been finished, in its order.
    /// No single one can be left out. The options must have `finds_annotations`, and the system must be ⊢M.
    pub fn annotations(&mut self) -> Vec<NeededAnnotation> {
        let Notes { mut history, found, .. } = std::mem::take(&mut self.progress.notes);
        if !found.is_empty() {
            self.find_synonyms(&mut history);
        }
        let mut letters = ALPHABET;
        let annotation = |(name, Found { scheme, layout, moment })| NeededAnnotation {
            name,
            scheme: self.annotation_text(scheme, &history, moment, &mut letters),
            layout,
        };
        found.into_iter().map(annotation).collect()
    }
}
