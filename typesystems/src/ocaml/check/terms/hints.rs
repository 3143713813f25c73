//! What is known of a type where it decides something: a label, a format, the order of arguments.
//!
//! OCaml's rule often knows more there than polymorphic recursion does. An attempt by that rule leaves
//! a hint at each such place, and the next attempt follows it.

use rustc_hash::FxHashMap;

use super::super::Checker;
use crate::engine::graph::{GROUND, Head, Node, Place, Type};
use crate::ocaml::error::Reason;
use crate::ocaml::model::path::Path;
use crate::text::Span;

/// Which of the types at one place decides.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Decider {
    Expected,
    /// The function of an application, or the original of `{ … with … }`.
    Subject,
    /// An argument, which may lose its optional parameters.
    Passed,
}

/// For each decision: the constructors of the type from the outside in, through the results of arrows.
pub(crate) type Hints = FxHashMap<(Span, Decider), Vec<(Path, usize)>>;

impl Checker<'_> {
    /// The outermost node of a type that decides something at `span`.
    #[inline(always)]
    pub(crate) fn deciding(&mut self, ty: Type, span: Span, decider: Decider) -> Node {
        let node = self.head(ty);
        if self.attempt.rules.is_ocaml {
            self.leave_hint(ty, span, decider, 1);
        } else if node.head == Head::Variable && !self.attempt.hints.is_empty() {
            self.follow_hint(ty, span, decider);
            return self.head(ty);
        }
        node
    }

    /// Solves the inequalities that wait if a type is still unknown, as they may tell. A quick attempt
    /// does not: if it guesses wrong, it fails, and a careful one follows.
    #[inline]
    pub(crate) fn learn(&mut self, ty: Type, span: Span) {
        if self.attempt.rules.is_careful && !self.engine.is_solved() && self.head(ty).head == Head::Variable {
            self.solve(span);
        }
    }

    /// Notes at most `most` constructors of a type. A local type is another one in the next attempt.
    #[cold]
    pub(crate) fn leave_hint(&mut self, mut ty: Type, span: Span, decider: Decider, most: usize) {
        let mut spine = Vec::new();
        while spine.len() < most.min(self.engine.graph.len()) {
            let node = self.head(ty);
            let Head::Apply(path) = node.head else { break };
            if self.tables.paths[path].scope > GROUND {
                break;
            }
            spine.push((path, node.arity()));
            let Some((_, _, result)) = self.as_arrow(ty) else { break };
            ty = result;
        }
        if !spine.is_empty() {
            self.attempt.hints.insert((span, decider), spine);
        }
    }

    #[cold]
    pub(crate) fn follow_hint(&mut self, ty: Type, span: Span, decider: Decider) {
        let Some(spine) = self.attempt.hints.get(&(span, decider)).cloned() else { return };
        let mut hinted: Option<Type> = None;
        for (path, arity) in spine.into_iter().rev() {
            let mut parts: Vec<Type> = (0..arity).map(|_| self.engine.fresh()).collect();
            if let (Some(result), Some(last)) = (hinted, parts.last_mut()) {
                *last = result;
            }
            hinted = Some(self.engine.graph.add(Head::Apply(path), &parts, Place::NONE));
        }
        if let Some(hinted) = hinted {
            self.expect(span, ty, hinted, Reason::Context);
        }
    }
}
