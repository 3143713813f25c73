//! What OCaml knows of a recursive definition before it types any body: the arrows and tuples that
//! it plainly has, and the constructors in its annotations.

use super::super::Checker;
use super::super::modules::scope::Entity;
use super::super::types::instances::Types;
use crate::engine::graph::Type;
use crate::ocaml::Space;
use crate::ocaml::error::Reason;
use crate::ocaml::model::path::TUPLE;
use crate::ocaml::syntax::{self, Expression, ExpressionKind, Label, LetBinding, Parameter, PatternKind, TypeKind};

impl Checker<'_> {
    /// Gives the type of a member what its binding announces.
    pub(super) fn announce(&mut self, binding: &LetBinding, ty: Type) {
        let mut pattern = &binding.pattern;
        while let PatternKind::Annotated(inner, written) = pattern.kind {
            let annotation = self.annotation(written);
            self.expect(pattern.span, ty, annotation, Reason::Context);
            pattern = inner;
        }
        let Some(result) = self.announce_parameters(binding.parameters, ty) else { return };
        match binding.annotation {
            Some(annotation) if binding.parameters.is_empty() => {
                let written = self.annotation(&annotation.ty);
                self.expect(binding.pattern.span, ty, written, Reason::Context);
            }
            Some(annotation) => self.announce_type(&annotation.ty, result),
            None => {}
        }
        self.announce_expression(binding.body, result);
    }

    /// Gives the type of the result, unless a `(type a)` hides the rest.
    fn announce_parameters(&mut self, parameters: &[Parameter], mut ty: Type) -> Option<Type> {
        for parameter in parameters {
            let Parameter::Value { label, ref pattern, default } = *parameter else { return None };
            let (parameter, result) = self.parameter_of(ty, label, pattern.span, Reason::Context);
            if let (PatternKind::Annotated(_, written), None) = (pattern.kind, default) {
                self.announce_type(written, parameter);
            }
            ty = result;
        }
        Some(ty)
    }

    fn announce_expression(&mut self, mut expression: &Expression, mut ty: Type) {
        loop {
            expression = match expression.kind {
                ExpressionKind::Fun(parameters, body) => match self.announce_parameters(parameters, ty) {
                    Some(result) => {
                        ty = result;
                        body
                    }
                    None => return,
                },
                ExpressionKind::Function([first, ..]) => {
                    ty = self.parameter_of(ty, Label::None, expression.span, Reason::Context).1;
                    first.body
                }
                ExpressionKind::Match(_, [first, ..]) => first.body,
                ExpressionKind::Let(_, rest)
                | ExpressionKind::Try(rest, _)
                | ExpressionKind::If(_, rest, _)
                | ExpressionKind::Sequence(&[.., rest]) => rest,
                ExpressionKind::Annotated(inner, written) => {
                    self.announce_type(written, ty);
                    inner
                }
                ExpressionKind::Coerce(_, _, target) => return self.announce_type(target, ty),
                ExpressionKind::Tuple(parts) => {
                    let types = self.split(ty, TUPLE, parts.len(), expression.span, Reason::Context);
                    return parts
                        .iter()
                        .zip(types)
                        .for_each(|(part, ty)| crate::deep(|| self.announce_expression(part, ty)));
                }
                _ => return,
            }
        }
    }

    /// Names that do not resolve are passed over: they may be bound further in.
    fn announce_type(&mut self, written: &syntax::Type, ty: Type) {
        let (parts, types): (&[syntax::Type], Types) = match written.kind {
            TypeKind::Arrow(label, [_, result]) => (
                std::slice::from_ref(result),
                Types::from_slice(&[self.parameter_of(ty, label, written.span, Reason::Context).1]),
            ),
            TypeKind::Tuple(parts) => (parts, self.split(ty, TUPLE, parts.len(), written.span, Reason::Context)),
            TypeKind::Apply(name, arguments) => {
                let Some(Entity::Type(path)) = self.look_up(Space::Type, name) else { return };
                if self.declaration(path).is_none_or(|id| self.declarations[id].arity() != arguments.len()) {
                    return;
                }
                let types: Types = arguments.iter().map(|_| self.engine.fresh()).collect();
                let applied = self.apply(path, &types, written.span);
                self.expect(written.span, ty, applied, Reason::Context);
                (arguments, types)
            }
            _ => return,
        };
        parts.iter().zip(types).for_each(|(part, ty)| crate::deep(|| self.announce_type(part, ty)));
    }
}
