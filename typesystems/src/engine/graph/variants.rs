//! The tags that a polymorphic variant may have or lack.
//!
//! A variant is a row. A tag is `Present`, `Absent`, or still `Possible`, as in `` [< `A of int ] ``.

use super::{Graph, Head, Mismatch, Node, Place, Type};

impl Graph {
    /// Equates two fields of which at least one is a possible tag.
    pub(super) fn unify_tags(&mut self, left: (Type, Node), right: (Type, Node)) -> Result<(), Mismatch> {
        // The tag whose choice is still free gives way to the other.
        let (free, other) = if self.is_undecided(right.1) { (right, left) } else { (left, right) };
        let choice = self.part(free.1, 0);
        let sides =
            |of_other: Type, of_free: Type| if free.0 == right.0 { (of_other, of_free) } else { (of_free, of_other) };
        match other.1.head {
            Head::Possible(_) if self.is_undecided(other.1) => return self.conjoin(left, right),
            // A rigid choice equals only itself, and its tag has one argument.
            Head::Possible(_) if matches!(free.1.head, Head::Possible(_)) => {
                self.equations.push(sides(self.part(other.1, 0), choice));
            }
            Head::Present(_) if !self.same_tag_form(free.1, other.1) => return Err(Mismatch::Heads(left, right)),
            Head::Present(_) | Head::Absent if self.is_undecided(free.1) => {
                let decided = self.add(Head::Absent, &[], Place::NONE);
                self.equations.push((decided, choice));
            }
            _ => return Err(Mismatch::Heads(left, right)),
        }
        if let Some(&argument) = self.parts(other.1).last() {
            for index in 1..free.1.arity() {
                self.equations.push(sides(argument, self.part(free.1, index)));
            }
        }
        self.link(free.0, free.1, other.0, other.1);
        Ok(())
    }

    /// Whether two tags both have an argument, or both have none.
    pub(super) fn same_tag_form(&mut self, one: Node, other: Node) -> bool {
        let Some(nothing) = self.no_argument.map(Head::Apply) else { return true };
        let [one, other] = [one, other].map(|tag| self.node(self.part(tag, tag.arity() - 1)).head == nothing);
        one == other
    }

    fn is_undecided(&mut self, field: Node) -> bool {
        matches!(field.head, Head::Possible(_)) && self.node(self.part(field, 0)).head == Head::Variable
    }

    /// Makes one possible tag of two. Its argument must have all their types, but only if the tag is ever there.
    fn conjoin(&mut self, left: (Type, Node), right: (Type, Node)) -> Result<(), Mismatch> {
        self.equations.push((self.part(left.1, 0), self.part(right.1, 0)));
        let mut parts = self.parts(left.1).to_vec();
        for index in 1..right.1.arity() {
            let (root, node) = self.find(self.part(right.1, index));
            let is_listed = parts[1..].iter().any(|&listed| {
                let (listed, held) = self.find(listed);
                listed == root || (held.head == node.head && node.arity == 0 && !node.is_variable())
            });
            if !is_listed {
                parts.push(root);
            }
        }
        let joined = self.add(left.1.head, &parts, left.1.origin);
        self.lower(joined, left.1.level.min(right.1.level))?;
        for (root, node) in [left, right] {
            let (joined, held) = self.find(joined);
            self.link(root, node, joined, held);
        }
        Ok(())
    }
}
