//! Unification. It survives cycles, and leaves them for `growth.rs` to find.

use super::rows::compare;
use super::store::{Head, Scope, Store, Ty};
use super::{Difference, MethodId};
use crate::text::Span;

/// Why two types cannot be equal.
pub(super) enum Mismatch {
    /// The expected part, and the one found.
    Parts(Ty, Ty),
    Other(Difference),
}

impl Store {
    /// Makes two types equal, or leaves the store as it was.
    pub(super) fn unify(&mut self, expected: Ty, found: Ty) -> Result<(), Mismatch> {
        let (checkpoint, known) = (self.checkpoint(), self.len());
        let (mut next, mut equations) = (Some((expected, found)), Vec::new());
        while let Some(pair) = next {
            if let Err(mismatch) = self.equate(pair, &mut equations) {
                self.roll_back(checkpoint);
                let is_lost = matches!(mismatch, Mismatch::Parts(one, other) if one.0.max(other.0) as usize >= known);
                return Err(if is_lost { Mismatch::Parts(expected, found) } else { mismatch });
            }
            next = equations.pop();
        }
        self.commit(checkpoint);
        Ok(())
    }

    fn equate(&mut self, (expected, found): (Ty, Ty), equations: &mut Vec<(Ty, Ty)>) -> Result<(), Mismatch> {
        let ((left, one), (right, other)) = (self.find(expected), self.find(found));
        let scope = one.scope.meet(other.scope);
        let blame = |escape: Option<MethodId>| {
            escape.map_or(Mismatch::Parts(left, right), |it| Mismatch::Other(Difference::Escape(it)))
        };
        match (one.head, other.head) {
            _ if left == right => {}
            (Head::Variable, Head::Variable) => {
                let waiting = self.join(one.waiting, other.waiting);
                self.link(left, right, one.within(scope, waiting));
            }
            (Head::Variable, _) if self.look_up(right, None) != Err(left) => {
                return self.bind(left, right).map_err(blame);
            }
            (_, Head::Variable) if self.look_up(left, None) != Err(right) => {
                return self.bind(right, left).map_err(blame);
            }
            (Head::Row(_), _) | (_, Head::Row(_)) => return self.align(left, right, equations),
            _ if one.head != other.head => return Err(Mismatch::Parts(left, right)),
            // Each leaf keeps its own origin.
            _ if one.arity == 0 => {}
            // Merged before their parts, shared and cyclic types are met once.
            _ => {
                equations.extend(self.parts(one).into_iter().zip(self.parts(other)).rev());
                self.link(left, right, if one.origin <= other.origin { one } else { other }.within(scope, None));
            }
        }
        Ok(())
    }

    /// Gives a variable a constructor. Fails as [`Store::confine`] does.
    fn bind(&mut self, variable: Ty, target: Ty) -> Result<(), Option<MethodId>> {
        let old = self.node(variable);
        self.confine(target, old.scope)?;
        let kept = self.node(target);
        self.wake(old.waiting);
        self.link(variable, target, kept);
        Ok(())
    }

    /// Narrows the scope of a type. Fails with the method whose self it mentions, or without one at a `t`.
    fn confine(&mut self, ty: Ty, scope: Scope) -> Result<(), Option<MethodId>> {
        let (mut next, mut stack) = (Some((ty, scope)), Vec::new());
        while let Some((ty, scope)) = next {
            let (root, node) = self.find(ty);
            let scope = scope.meet(node.scope);
            match node.head {
                _ if scope == node.scope => {}
                Head::This(method) => return Err(Some(method)),
                Head::Bound(_) => return Err(None),
                head => {
                    self.set(root, node.within(scope, node.waiting));
                    stack.extend(self.parts(node).into_iter().zip((0..).map(|index| scope.of_part(head, index))));
                }
            }
            next = stack.pop();
        }
        Ok(())
    }

    /// Equates two rows label by label; the end of each takes the methods that only the other has.
    fn align(&mut self, left: Ty, right: Ty, equations: &mut Vec<(Ty, Ty)>) -> Result<(), Mismatch> {
        let ((these, left_end), (those, right_end)) = (self.flatten(left), self.flatten(right));
        let (shared, [only_left, only_right]) = compare(these, those);
        let ends = [(right_end, only_left), (left_end, only_right)];
        for (end, lacked) in &ends {
            if let Some(&(label, method)) = lacked.first().filter(|_| left_end == right_end || !self.is_variable(*end))
            {
                let [present, absent] = [method, *end].map(|ty| self.node(ty).origin);
                let is_demanded = self.is_variable(left_end) != self.is_variable(right_end);
                return Err(Mismatch::Other(Difference::Missing { label, present, absent, is_demanded }));
            }
        }
        equations.extend(shared.into_iter().rev());
        // The ends are bound at once, before another equation can lengthen them.
        let scope = self.node(left_end).scope.meet(self.node(right_end).scope);
        let rest = ends.iter().find(|end| end.1.is_empty()).map_or_else(|| self.variable(scope), |end| end.0);
        for (end, lacked) in ends {
            let origin = lacked.first().map_or(Span::default(), |method| self.node(method.1).origin);
            let row = self.row(&lacked, rest, origin);
            self.equate((end, row), equations)?;
        }
        Ok(())
    }
}
