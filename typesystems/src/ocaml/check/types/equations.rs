//! Local equations: what a GADT's constructor in a pattern says of the types around it.
//!
//! Matching `Int : int t` against `a t` finds the mismatch of `a` and `int`. That is no error here:
//! it is the equation `a = int`, which holds in the rest of the case.

use super::super::{Checker, RigidKind};
use crate::engine::graph::{GROUND, Head, Level, Mismatch, Node, Place, Type};
use crate::ocaml::error::Reason;
use crate::ocaml::model::path::{Path, PathKind};
use crate::ocaml::model::signature::Kind;
use crate::text::Span;

impl Checker<'_> {
    /// Unifies the type of a value with the result of a constructor, and assumes what that takes.
    /// The variables of an assumed type become existential types at `level`.
    pub(crate) fn refine(&mut self, span: Span, expected: Type, found: Type, reason: Reason, level: Level) {
        if let Err(mismatch) = self.unify_assuming(expected, found, level) {
            self.clash(span, expected, found, reason, mismatch);
        }
    }

    pub(crate) fn unify_assuming(&mut self, expected: Type, found: Type, level: Level) -> Result<(), Mismatch> {
        let mut equations = vec![(expected, found)];
        self.engine.graph.expects_equations = true;
        let outcome = loop {
            match self.engine.graph.unify_all(&mut equations, Place::NONE) {
                Err(Mismatch::Heads(left, right)) if self.may_be_equal(left, right, level, &mut equations) => {}
                outcome => break outcome,
            }
        };
        self.engine.graph.expects_equations = false;
        outcome
    }

    fn may_be_equal(
        &mut self,
        left: (Type, Node),
        right: (Type, Node),
        level: Level,
        equations: &mut Vec<(Type, Type)>,
    ) -> bool {
        // Two types of one constructor say nothing of the arguments that it does not determine.
        if let Head::Apply(path) = left.1.head
            && left.1.head == right.1.head
            && left.1.arity() == right.1.arity()
        {
            for index in 0..left.1.arity() {
                if self.variance(path, index).injective {
                    equations.push((self.engine.graph.part(left.1, index), self.engine.graph.part(right.1, index)));
                }
            }
            return true;
        }
        // The younger of two such types gets the equation, so that the older may leave the case.
        let (younger, older) = if left.1.level >= right.1.level { (left, right) } else { (right, left) };
        for (constant, ty) in [(younger, older), (older, younger)] {
            if self.takes_equations(constant.1) && matches!(ty.1.head, Head::Apply(_) | Head::Rigid(_) | Head::Variant)
            {
                self.assume(constant.1.head, ty.0, level);
                return true;
            }
        }
        match (left.1.head, right.1.head) {
            (Head::Apply(one), Head::Apply(other)) => {
                self.is_hidden(one) || self.is_hidden(other) || self.are_alike(one, other)
            }
            (Head::Apply(path), Head::Variant) | (Head::Variant, Head::Apply(path)) => self.is_hidden(path),
            _ => false,
        }
    }

    fn takes_equations(&mut self, node: Node) -> bool {
        match node.head {
            Head::Rigid(variable) => self.tables.rigids[variable].kind != RigidKind::Quantified,
            Head::Apply(path) if node.arity() == 0 && self.is_hidden(path) => {
                self.declaration(path).is_some_and(|id| !self.declarations[id].is_private)
            }
            _ => false,
        }
    }

    /// Whether a type is abstract behind a signature, and so may secretly be any other.
    fn is_hidden(&mut self, path: Path) -> bool {
        let PathKind::Member(module, ..) = self.tables.paths[path].kind else { return false };
        !self.modules.declares_own_types(module)
            && self.declaration(path).is_some_and(|id| matches!(self.declarations[id].kind, Kind::Abstract))
    }

    /// Whether two datatypes have the same constructors or fields, so that one may be the other under a new name.
    fn are_alike(&mut self, one: Path, other: Path) -> bool {
        if let (PathKind::Package(..), PathKind::Package(..)) =
            (self.tables.paths[one].kind, self.tables.paths[other].kind)
        {
            return true;
        }
        let is_own = |path: Path| !matches!(self.tables.paths[path].kind, PathKind::Member(module, ..) if !self.modules.declares_own_types(module));
        if is_own(one) && is_own(other) {
            return false;
        }
        let Some((one, other)) = self.declaration(one).zip(self.declaration(other)) else { return false };
        let (one, other) = (&self.declarations[one], &self.declarations[other]);
        !matches!(one.kind, Kind::Abstract)
            && std::mem::discriminant(&one.kind) == std::mem::discriminant(&other.kind)
            && one.positions == other.positions
    }

    fn assume(&mut self, constant: Head, ty: Type, level: Level) {
        for (number, (variable, node)) in (0..).zip(self.engine.graph.variables_within(&[ty], GROUND)) {
            if node.head == Head::Variable {
                let letter = self.letter(number);
                let existential = self.rigid(letter, RigidKind::Existential, level);
                // A variable from outside the case cannot become one. It stays as it is.
                _ = self.engine.graph.unify(variable, existential, Place::NONE);
            }
        }
        if !self.mentions(ty, constant) {
            self.engine.graph.local_equations.push((constant, ty));
        }
    }

    /// Whether a constant occurs in a type, by the local equations too. An equation may not be cyclic.
    fn mentions(&mut self, ty: Type, constant: Head) -> bool {
        let graph = &mut self.engine.graph;
        graph.start_marks();
        let mut waiting = vec![ty];
        while let Some(ty) = waiting.pop() {
            let (root, node) = graph.find(ty);
            if node.head == constant {
                return true;
            }
            if graph.mark(root).is_none() && node.head != Head::Variant {
                graph.set_mark(root, 0);
                waiting.extend(graph.parts(node).iter().copied().chain(graph.local_equation(node.head)));
            }
        }
        false
    }
}
