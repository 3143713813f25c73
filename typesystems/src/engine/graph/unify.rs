//! Unification.

use smallvec::smallvec;

use super::{GROUND, Graph, Head, Node, Place, Type};
use crate::engine::site::Name;
use crate::notation::{Constructor, Variable};

/// Why two types cannot be equal. A pair holds the part on the expected side first.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Mismatch {
    Heads((Type, Node), (Type, Node)),
    /// The variable would occur in the structure, if those two can be singled out.
    Infinite(Option<(Type, Type)>),
    /// A rigid variable would be known outside its scheme.
    Escape(Variable),
    /// A constructor would be known outside its scope.
    OutOfScope(Constructor),
}

impl Graph {
    /// Makes two types equal. With an undo log, a failure leaves the graph as it was. `site` is the place that asks.
    #[inline]
    pub fn unify(&mut self, expected: Type, found: Type, site: Place) -> Result<(), Mismatch> {
        if self.keeps_undo_log {
            return self.unify_or_undo(expected, found, site);
        }
        self.equate(expected, found, site).inspect_err(|_| self.equations.clear())
    }

    fn unify_or_undo(&mut self, expected: Type, found: Type, site: Place) -> Result<(), Mismatch> {
        let checkpoint = self.checkpoint();
        let outcome = self.equate(expected, found, site).and_then(|()| self.check_occurrence(checkpoint.bound));
        match outcome {
            Ok(()) => self.commit(checkpoint),
            Err(_) => {
                self.equations.clear();
                self.roll_back(checkpoint);
            }
        }
        outcome
    }

    /// Solves equations, the last first, and undoes nothing. After a mismatch the rest stay in the list,
    /// so that a client who knows why the two are equal all the same can go on.
    pub fn unify_all(&mut self, equations: &mut Vec<(Type, Type)>, site: Place) -> Result<(), Mismatch> {
        let Some((expected, found)) = equations.pop() else { return Ok(()) };
        self.equations.append(equations);
        let outcome = self.equate(expected, found, site);
        equations.append(&mut self.equations);
        outcome
    }

    /// What a local equation says of a constant.
    #[inline]
    pub fn local_equation(&self, head: Head) -> Option<Type> {
        self.local_equations.iter().find(|equation| equation.0 == head).map(|equation| equation.1)
    }

    fn equate(&mut self, expected: Type, found: Type, site: Place) -> Result<(), Mismatch> {
        if !self.compared.is_empty() {
            self.compared = Default::default();
        }
        let mut next = Some((expected, found));
        while let Some((expected, found)) = next {
            let (left, right) = (self.find(expected), self.find(found));
            match (left.1.head, right.1.head) {
                _ if left.0 == right.0 => {}
                (Head::Variable, _) => self.bind(left, right, site)?,
                (_, Head::Variable) => self.bind(right, left, site)?,
                (Head::Apply(one), Head::Apply(other)) if one == other && left.1.arity == right.1.arity => {
                    if self.expects_equations && self.hides_arguments(one) {
                        return Err(Mismatch::Heads(left, right));
                    }
                    self.merge(left, right)
                }
                _ => self.equate_rarer(expected, found)?,
            }
            next = self.equations.pop();
        }
        Ok(())
    }

    /// One step on two types that are no variables, and no two types of one constructor.
    #[inline(never)]
    fn equate_rarer(&mut self, expected: Type, found: Type) -> Result<(), Mismatch> {
        let (left, right) = (self.find(expected), self.find(found));
        match (left.1.head, right.1.head) {
            (Head::Possible(_), _) | (_, Head::Possible(_)) => self.unify_tags(left, right)?,
            (Head::Row(_), _) | (_, Head::Row(_)) => self.align(left.0, right.0),
            (Head::Present(_), Head::Present(_)) if self.same_tag_form(left.1, right.1) => self.merge(left, right),
            (Head::Rigid(one), Head::Rigid(other)) if left.1.level == right.1.level && self.join_owners(one, other) => {
                self.link(right.0, right.1, left.0, left.1)
            }
            (Head::Variant, Head::Variant) => self.join(left, right),
            (Head::Record, Head::Record) => self.merge(left, right),
            (Head::EmptyRow, Head::EmptyRow) | (Head::Absent, Head::Absent) => self.merge(left, right),
            (one, other) => match (self.local_equation(one), self.local_equation(other)) {
                (Some(equal), _) => self.use_equation(one, [expected, found], (equal, right.0)),
                (_, Some(equal)) => self.use_equation(other, [expected, found], (left.0, equal)),
                _ => return Err(Mismatch::Heads(left, right)),
            },
        }
        Ok(())
    }

    #[cold]
    fn use_equation(&mut self, constant: Head, sides: [Type; 2], instead: (Type, Type)) {
        self.equation_uses.extend(sides.map(|side| (side, constant)));
        self.equations.push(instead);
    }

    /// Binds a variable, at the lower of the two levels.
    #[inline(always)]
    fn bind(
        &mut self,
        (variable, old): (Type, Node),
        (target, mut new): (Type, Node),
        site: Place,
    ) -> Result<(), Mismatch> {
        if new.level > old.level {
            self.lower(target, old.level)?;
            new.level = old.level;
        }
        if new.head == Head::Variable {
            self.images.level_dropped(old.images, old.level, new.level);
            if old.origin < new.origin {
                new.origin = old.origin;
                self.set(target, new);
            }
            self.link(variable, old, target, new);
        } else if new.arity == 0 && !new.is_variable() && !self.joins_base_types {
            // A copy costs no more than a link, and remembers why this variable has the type.
            self.images.queue_again(old.images);
            self.set(variable, Node { origin: new.origin.or(site), images: None, ..new });
        } else {
            self.images.queue_again(old.images);
            if new.level > GROUND {
                self.bound.push((variable, target));
            }
            self.table.union(variable, target);
        }
        Ok(())
    }

    /// Merges two structures before their parts, so that shared and cyclic types are met once.
    #[inline(always)]
    fn merge(&mut self, left: (Type, Node), right: (Type, Node)) {
        if left.1.arity == 0 && !self.joins_base_types {
            return;
        }
        // Two structures that are equal only under a local equation must stay two.
        if self.local_equations.is_empty() && !self.expects_equations {
            self.join(left, right);
        } else if self.compared.insert((left.0, right.0)) {
            self.equate_parts(left.1, right.1);
        }
    }

    #[inline(always)]
    fn equate_parts(&mut self, left: Node, right: Node) {
        for index in (0..left.arity()).rev() {
            let (expected, found) = (self.part(left, index), self.part(right, index));
            if expected != found {
                self.equations.push((expected, found));
            }
        }
    }

    #[inline(always)]
    fn join(&mut self, left: (Type, Node), right: (Type, Node)) {
        self.equate_parts(left.1, right.1);
        let (winner, loser) = if left.1.level <= right.1.level { (left, right) } else { (right, left) };
        self.link(loser.0, loser.1, winner.0, winner.1);
        if winner.1.origin == Place::GUESSED {
            self.with_origin(winner.0, loser.1.origin);
        }
    }

    /// Lets a quantified variable of this member of a group be one with a variable of another.
    pub fn set_owner(&mut self, variable: Variable, member: Name) {
        self.owners.insert(variable, smallvec![member]);
    }

    /// Whether a variable is one that this member of a group quantifies.
    pub fn is_owner(&self, variable: Variable, member: Name) -> bool {
        self.owners.get(&variable).is_some_and(|members| members.contains(&member))
    }

    /// The members of a group are generalised together, so they may share a quantified variable,
    /// as long as no member loses one of its own.
    fn join_owners(&mut self, kept: Variable, lost: Variable) -> bool {
        match (self.owners.get(&kept), self.owners.get(&lost)) {
            (Some(these), Some(those)) if these.iter().all(|member| !those.contains(member)) => {
                let joined = these.iter().chain(those).copied().collect();
                self.owners.insert(kept, joined);
                true
            }
            _ => false,
        }
    }

    /// Joins two roots into one that holds `kept`, and the larger of their sets of images.
    #[inline(always)]
    pub(super) fn link(&mut self, loser: Type, lost: Node, winner: Type, kept: Node) {
        if lost.images.is_some() {
            self.join_images(lost, winner, kept);
        }
        self.table.union(loser, winner);
    }

    #[inline(never)]
    fn join_images(&mut self, lost: Node, winner: Type, kept: Node) {
        let images = self.images.join(kept.images, lost.images);
        if images != kept.images {
            self.set(winner, Node { images, ..kept });
        }
    }
}
