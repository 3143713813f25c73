//! A type that is two types by a local equation may not leave its case.
//!
//! Under `a = int`, `if b then (x : a) else 0` has both types. If the result of the case is known, it says
//! which one is meant. If it is still a variable, either could be, and OCaml refuses to choose.
//!
//! Only the variables of the result are watched, and that of a call which gives the result, as in `max x 0`.

use rustc_hash::FxHashSet;

use super::super::Checker;
use super::super::modules::scope::Entity;
use crate::engine::graph::{GROUND, Head, Type};
use crate::ocaml::Space;
use crate::ocaml::error::{ErrorKind, Reason};
use crate::ocaml::model::template::Op;
use crate::ocaml::syntax::{Argument, Expression, ExpressionKind, Label};
use crate::text::Span;

impl Checker<'_> {
    /// Checks what follows a pattern with a GADT's constructor, which has added the equations from `known` on.
    /// Gives the reason for the later branches.
    pub(super) fn check_refined(&mut self, body: &Expression, expected: Type, reason: Reason, known: usize) -> Reason {
        let graph = &mut self.engine.graph;
        let variables = graph.variables_within(&[expected], GROUND).into_iter();
        let mut open: FxHashSet<Type> = variables.filter(|it| it.1.head == Head::Variable).map(|it| it.0).collect();
        if graph.node(expected).head == Head::Variable {
            open.insert(expected);
        }
        let first_use = graph.equation_uses.len();
        let outside = std::mem::replace(&mut self.attempt.patterns.open_results, open);
        let reason = self.check_branch(body, expected, reason);
        let open = std::mem::replace(&mut self.attempt.patterns.open_results, outside);
        for (ty, constant) in self.engine.graph.equation_uses.split_off(first_use) {
            if !open.contains(&ty) {
                continue;
            }
            match self.engine.graph.local_equations[known..].iter().find(|equation| equation.0 == constant) {
                Some(&(_, equal)) => self.ambivalent(constant, equal, body.span),
                // The case that has this equation decides.
                None => self.engine.graph.equation_uses.push((ty, constant)),
            }
        }
        reason
    }

    /// A variable has been given a constructor, with new variables for its arguments. They are as open as it was.
    #[inline]
    pub(crate) fn note_open_parts(&mut self, variable: Type, parts: &[Type]) {
        let open = &mut self.attempt.patterns.open_results;
        if !open.is_empty() && open.contains(&variable) {
            open.extend(parts);
        }
    }

    fn ambivalent(&mut self, constant: Head, equal: Type, span: Span) {
        let path = match constant {
            Head::Rigid(variable) => self.rigid_path(variable),
            Head::Apply(path) => path,
            _ => return,
        };
        let [equal] = self.describe([equal]);
        self.report(span, ErrorKind::Ambivalent(self.path_text(path), equal));
    }

    /// An application in a case whose result is open. If its arguments make its result ambivalent, `expected` is too.
    pub(super) fn watched_application(
        &mut self,
        function: &Expression,
        arguments: &[Argument],
        span: Span,
        expected: Type,
        reason: Reason,
    ) {
        if !self.gives_a_variable(function, arguments) {
            let found = self.application(function, arguments, span);
            return self.expect(span, expected, found, reason);
        }
        let (first_use, whole) = (self.engine.graph.equation_uses.len(), self.infer(function));
        let found = self.call(whole, function.span, arguments, span, false);
        let uses = &mut self.engine.graph.equation_uses;
        if let Some(&(_, constant)) = uses[first_use..].iter().find(|it| it.0 == found) {
            uses.push((expected, constant));
        }
        self.expect(span, expected, found, reason);
    }

    /// Whether the result of a plain call is a variable of the function's scheme. A function that is written as an
    /// argument may see a copy of that variable, and so such a call does not count.
    fn gives_a_variable(&mut self, function: &Expression, arguments: &[Argument]) -> bool {
        let ExpressionKind::Value(ref name) = function.kind else { return false };
        let Some(Entity::Value(value, _)) = self.look_up(Space::Value, name) else { return false };
        let is_plain = |argument: &Argument| {
            argument.label == Label::None
                && !matches!(argument.value.kind, ExpressionKind::Fun(..) | ExpressionKind::Function(_))
        };
        let value = self.values[value];
        let result = self.templates.parameters(value.scheme, arguments.len(), &mut Default::default());
        value.primitive.is_none()
            && arguments.iter().all(is_plain)
            && result.is_some_and(|result| matches!(self.templates.get(result), [Op::Variable(_)]))
    }
}
