//! `let`, at the top level and below it.

use smallvec::SmallVec;

use super::Lowering;
use super::constants::Primitive;
use super::expressions::{Frame, Frames};
use super::patterns::contains;
use super::unpacking::Unpacked;
use crate::blue::term::{Binding, Bindings, Name, NameKind, TermId};
use crate::ocaml::syntax::{Let, LetBinding, Parameter, Pattern, PatternKind, Type, Word};

/// The variable that a binding defines, if its pattern is no more than that, and its annotation.
fn plain_variable<'a>(pattern: &Pattern<'a>) -> Option<(Word, Option<&'a Type<'a>>)> {
    match pattern.kind {
        PatternKind::Variable(word) => Some((word, None)),
        PatternKind::Annotated(&Pattern { kind: PatternKind::Variable(word), .. }, ty) => Some((word, Some(ty))),
        _ => None,
    }
}

fn is_constructor(kind: PatternKind) -> bool {
    matches!(kind, PatternKind::Construct(..) | PatternKind::List(_))
}

impl Lowering<'_, '_> {
    /// The group of a `let`, then a group for each part that its patterns take out; and its variables.
    /// Each name is told by its binder, so a `def` captures nothing that `let` does not.
    pub(super) fn let_group(&mut self, group: &Let, is_top_level: bool) -> (Vec<Bindings>, Vec<(Word, Name)>) {
        let mut parts = Unpacked::default();
        let name = |binding: &LetBinding| match plain_variable(&binding.pattern) {
            Some((word, _)) => {
                let name = self.bind(word, NameKind::Defined);
                parts.variables.push((word, name));
                name
            }
            None => self.hidden_name("matched", binding.pattern.span, NameKind::Defined),
        };
        let names: SmallVec<[Name; 2]> = group.bindings.iter().map(name).collect();
        let mut members: SmallVec<[Binding; 2]> = SmallVec::new();
        for (binding @ LetBinding { pattern, .. }, name) in group.bindings.iter().zip(names) {
            let mut body = self.right_side(binding, name);
            if !matches!(pattern.kind, PatternKind::Any) && plain_variable(pattern).is_none() {
                // Its variables would be defined after the bodies that use them.
                self.has_image &= !group.recursive;
                let shape = self.whole_shape(pattern);
                // OCaml types a local `let` with a constructor as it types `match`: the value first.
                body = if !is_top_level && group.bindings.len() == 1 && contains(pattern, is_constructor) {
                    self.call(Primitive::Like, &[body, shape], binding.body.span)
                } else {
                    self.call(Primitive::Bind, &[shape, body], binding.body.span)
                };
                let unpacked = self.unpack(pattern, name);
                parts.definitions.extend(unpacked.definitions);
                parts.variables.extend(unpacked.variables);
            }
            members.push(Binding::plain(name, pattern.span, body));
        }
        let mut groups = vec![self.program.bind(members)];
        groups.extend(parts.definitions.into_iter().map(|part| self.program.bind([part])));
        (groups, parts.variables.into_vec())
    }

    /// The value of a binding, with its parameters and annotations.
    fn right_side(&mut self, binding: &LetBinding, name: Name) -> TermId {
        let start = match binding.parameters.first() {
            Some(Parameter::Value { pattern, .. }) => pattern.span,
            Some(Parameter::Type(first)) => first.span,
            None => binding.body.span,
        };
        let (span, mut frames) = (start.to(binding.body.span), Frames::new());
        self.bind_parameters(binding.parameters, span, &mut frames);
        let value = match binding.annotation {
            Some(annotation) if annotation.quantified.is_empty() => {
                let body = self.expression(binding.body);
                self.annotated(body, &annotation.ty, binding.body.span)
            }
            // `f : type a. t = e` is `f : 'a. t = fun (type a) -> (e : t)`.
            Some(annotation) if annotation.locally_abstract => {
                self.program.names[name].annotation = self.scheme(annotation);
                frames
                    .extend(annotation.quantified.iter().map(|&word| (span, Frame::Forall(self.abstract_type(word)))));
                let body = self.expression(binding.body);
                self.annotated(body, &annotation.ty, binding.body.span)
            }
            annotation => {
                self.program.names[name].annotation = annotation.and_then(|annotation| self.scheme(annotation));
                self.expression(binding.body)
            }
        };
        let value = self.wrap(&frames, value);
        match plain_variable(&binding.pattern) {
            Some((_, Some(ty))) => self.annotated(value, ty, span),
            _ => value,
        }
    }
}
