//! (app), with OCaml's rules for labels: the order of arguments, omission, and total application.

use smallvec::SmallVec;

use super::super::Checker;
use super::super::choices::Passed;
use super::super::modules::scope::Entity;
use super::super::types::instances::{Types, Variables};
use super::hints::Decider;
use crate::engine::graph::{Head, Place, Type};
use crate::ocaml::Space;
use crate::ocaml::error::{ErrorKind, Reason};
use crate::ocaml::model::path::{ARROW, TUPLE};
use crate::ocaml::model::signature::{Value, ValueId};
use crate::ocaml::model::template::Op;
use crate::ocaml::syntax::{Argument, Expression, ExpressionKind, ItemKind, Label, LongName, OperatorBinding};
use crate::text::{Span, Symbol};

/// An argument, and what its parameter asks of it.
#[derive(Clone, Copy)]
struct Slot {
    argument: usize,
    ty: Type,
    /// Whether the parameter was known before this application.
    is_known: bool,
}

/// How the arguments of an application meet the parameters.
#[derive(Default)]
struct Call {
    /// In the order of the parameters, which is the order of checking.
    slots: SmallVec<[Slot; 4]>,
    /// The parameters that are left for the result.
    omitted: Vec<(Label, Type)>,
    /// Whether the very first parameter is one of those, so that nothing is called yet.
    omits_first: bool,
    has_labels: bool,
}

fn name_of(label: Label) -> Option<Symbol> {
    match label {
        Label::None => None,
        Label::Named(name) | Label::Optional(name) => Some(name),
    }
}

fn is_optional(label: Label) -> bool {
    matches!(label, Label::Optional(_))
}

/// Whether an expression gets its type from within, whatever is expected of it.
fn is_inferred(mut expression: &Expression) -> bool {
    loop {
        expression = match expression.kind {
            ExpressionKind::Value(_) | ExpressionKind::Apply(..) | ExpressionKind::Field(..) => return true,
            ExpressionKind::Annotated(..) | ExpressionKind::Coerce(..) => return true,
            ExpressionKind::Sequence([.., last]) => last,
            ExpressionKind::Within(item, last) if matches!(item.kind, ItemKind::Open(_)) => last,
            ExpressionKind::If(_, yes, Some(no)) if crate::deep(|| is_inferred(yes)) => no,
            _ => return false,
        }
    }
}

impl Checker<'_> {
    /// The type of `function arguments`.
    pub(super) fn application(&mut self, function: &Expression, arguments: &[Argument], span: Span) -> Type {
        let mut raises = false;
        let whole = if let ExpressionKind::Value(ref name) = function.kind {
            let entity = self.resolve(Space::Value, name);
            let primitive =
                if let Some(Entity::Value(value, _)) = entity { self.values[value].primitive } else { None };
            let (primitive, special) = (primitive.map(|it| it.name), self.modules.primitives);
            // OCaml types `f @@ x` as `f x`, and `x |> f` too unless `f` needs to know what it is given.
            if let [left @ Argument { label: Label::None, .. }, right @ Argument { label: Label::None, .. }] = arguments
            {
                let is_pipe = primitive == Some(special.reverse_apply) && is_inferred(right.value);
                if (is_pipe || primitive == Some(special.apply)) && self.is_polymorphic(entity) {
                    let (function, argument) = if is_pipe { (right, left) } else { (left, right) };
                    self.choose(|it| _ = it.pipes.insert(span, is_pipe));
                    return self.application(function.value, std::slice::from_ref(argument), span);
                }
            }
            raises = arguments.len() == 1 && primitive.is_some_and(|name| special.raise.contains(&name));
            if let Some(Entity::Value(value, _)) = entity
                && let Some(result) = self.call_scheme(value, arguments, function.span)
            {
                self.attempt.is_expansive |= !raises;
                return result;
            }
            let whole = self.use_entity(entity, name, function.span);
            let is_unknown = self.is_open_member(entity) && self.head(whole).head == Head::Variable;
            if is_unknown && self.is_plain_call(arguments) {
                return self.call_unknown(whole, arguments, span);
            }
            whole
        } else {
            self.infer(function)
        };
        self.call(whole, function.span, arguments, span, raises)
    }

    /// Whether a call has no labels, and nothing about it has to be kept for a message or a translation.
    #[inline]
    fn is_plain_call(&self, arguments: &[Argument]) -> bool {
        let keeps_nothing = !self.attempt.rules.is_careful && !self.options.keeps_choices;
        keeps_nothing && arguments.iter().all(|argument| argument.label == Label::None)
    }

    /// The result of a plain call of a function whose type says nothing to its arguments, and is made from theirs.
    fn call_unknown(&mut self, whole: Type, arguments: &[Argument], span: Span) -> Type {
        let mut parameters = Types::new();
        for argument in arguments {
            parameters.push(self.infer(argument.value));
        }
        let result = self.engine.fresh();
        let arrow = |result, &parameter| self.engine.graph.add(Head::Apply(ARROW), &[parameter, result], Place::NONE);
        let needed = parameters.iter().rfold(result, arrow);
        self.expect(span, whole, needed, Reason::Context);
        self.attempt.is_expansive = true;
        result
    }

    fn is_polymorphic(&self, entity: Option<Entity>) -> bool {
        matches!(entity, Some(Entity::Value(value, _)) if self.templates.variables(self.values[value].scheme).next().is_some())
    }

    /// The result of a call without labels, straight from the function's scheme. No arrow is made, and a
    /// parameter that is a new variable simply becomes the type of its argument.
    fn call_scheme(&mut self, value: ValueId, arguments: &[Argument], function: Span) -> Option<Type> {
        let Value { scheme, ocaml_scheme, assumes, .. } = self.values[value];
        if ocaml_scheme.is_some() || assumes.is_some() || !self.is_plain_call(arguments) {
            return None;
        }
        let (mut parts, mut variables) = (SmallVec::new(), Variables::default());
        let result = self.templates.parameters(scheme, arguments.len(), &mut parts)?;
        for (argument, &parameter) in arguments.iter().zip(parts.iter().rev()) {
            match *self.templates.get(parameter) {
                [Op::Variable(number)] if variables.get(number).is_none() => {
                    variables.set(number, self.infer(argument.value))
                }
                _ => {
                    let ty = self.instance(parameter, &mut variables, function);
                    self.check_argument(argument.value, ty, Reason::Context);
                }
            }
        }
        Some(self.instance(result, &mut variables, function))
    }

    #[inline(never)]
    pub(super) fn call(
        &mut self,
        whole: Type,
        function: Span,
        arguments: &[Argument],
        span: Span,
        raises: bool,
    ) -> Type {
        if !self.attempt.hints.is_empty() && !self.attempt.rules.is_ocaml {
            self.follow_hint(whole, span, Decider::Subject);
        }
        let has_labels = arguments.iter().any(|argument| argument.label != Label::None);
        let (mut call, mut rest) = (Call { has_labels, ..Call::default() }, whole);
        // Most applications give parameters without labels arguments without labels.
        for (position, argument) in arguments.iter().enumerate() {
            match self.as_arrow(rest) {
                Some((Label::None, ty, result)) if argument.label == Label::None => {
                    call.slots.push(Slot { argument: position, ty, is_known: true });
                    rest = result;
                }
                None if argument.label == Label::None => {
                    // In `print_int f x` the argument `f` says more of the mistake than `x` does.
                    if self.head(rest).head != Head::Variable {
                        self.check_slots(&std::mem::take(&mut call.slots), function, arguments);
                    }
                    rest = self.unknown_parameter(rest, function, arguments, position, &mut call)
                }
                _ => {
                    if self.attempt.rules.is_ocaml {
                        self.leave_hint(whole, span, Decider::Subject, usize::MAX);
                    }
                    rest = self.match_labels(whole, rest, function, arguments, span, &mut call);
                    break;
                }
            }
        }
        self.check_slots(&call.slots, function, arguments);
        self.attempt.is_expansive |= !raises && !call.omits_first;
        call.omitted.into_iter().rev().fold(rest, |result, (label, parameter)| {
            let (path, place) = (self.arrow_path(label), self.place(span));
            self.engine.graph.add(Head::Apply(path), &[parameter, result], place)
        })
    }

    #[inline]
    fn check_slots(&mut self, slots: &[Slot], function: Span, arguments: &[Argument]) {
        for &Slot { argument, ty, is_known } in slots {
            let (value, reason) = (arguments[argument].value, Reason::Argument(function, argument as u32 + 1));
            if is_known { self.check_argument(value, ty, reason) } else { self.check(value, ty, reason) }
        }
    }

    /// Makes `rest` a function that takes one more argument, and gives its result.
    #[inline]
    fn unknown_parameter(
        &mut self,
        rest: Type,
        function: Span,
        arguments: &[Argument],
        position: usize,
        call: &mut Call,
    ) -> Type {
        let Argument { label, value } = arguments[position];
        if !call.has_labels
            && let Some(arrow) = self.shape(rest, ARROW, 2)
        {
            call.slots.push(Slot { argument: position, ty: self.engine.graph.part(arrow, 0), is_known: false });
            return self.engine.graph.part(arrow, 1);
        }
        let applied = if position == 0 { function } else { function.to(arguments[position - 1].value.span) };
        let (needed, ty, result) = self.fresh_arrow(label, applied);
        if call.has_labels {
            self.engine.graph.with_origin(needed, Place::GUESSED);
        }
        self.expect(applied, needed, rest, Reason::Applied(value.span));
        call.slots.push(Slot { argument: position, ty, is_known: false });
        result
    }

    /// Finds the parameters of the arguments that have none yet. `rest` is what is left of the function's
    /// type, `whole`. Gives what is left then.
    fn match_labels(
        &mut self,
        whole: Type,
        mut rest: Type,
        function: Span,
        arguments: &[Argument],
        span: Span,
        call: &mut Call,
    ) -> Type {
        let (labels, ends_unknown) = self.labels(whole);
        let required = || labels.iter().filter(|&&label| !is_optional(label));
        // A total application may leave out all its labels.
        let ignores_labels = !ends_unknown
            && required().count() == arguments.len()
            && arguments.iter().all(|argument| argument.label == Label::None);
        let mut passed: Vec<Passed> = (0..call.slots.len()).map(Passed::Argument).collect();
        let mut waiting: Vec<usize> = (call.slots.len()..arguments.len()).collect();
        // A function that is known only from other calls takes its arguments in their order.
        while !waiting.is_empty()
            && passed.len() < labels.len()
            && self.head(rest).origin != Place::GUESSED
            && let Some((label, ty, result)) = self.as_arrow(rest)
        {
            let fits = |&argument: &usize| {
                name_of(arguments[argument].label) == name_of(label) || (ignores_labels && !is_optional(label))
            };
            passed.push(match waiting.iter().position(fits).map(|position| waiting.remove(position)) {
                Some(argument) if is_optional(label) && !is_optional(arguments[argument].label) => {
                    let ty = self.split(ty, self.modules.built_in.option, 1, function, Reason::Context)[0];
                    call.slots.push(Slot { argument, ty, is_known: true });
                    Passed::InSome(argument)
                }
                Some(argument) => {
                    call.slots.push(Slot { argument, ty, is_known: true });
                    Passed::Argument(argument)
                }
                None if is_optional(label) && waiting.iter().any(|&later| arguments[later].label == Label::None) => {
                    Passed::Default
                }
                None => {
                    call.omitted.push((label, ty));
                    Passed::Later
                }
            });
            rest = result;
        }
        if let Some(omitted) = passed.iter().position(|&it| it == Passed::Later) {
            let given = |it: &Passed| if let Passed::Argument(it) | Passed::InSome(it) = *it { Some(it) } else { None };
            let applied = passed[..omitted].iter().filter_map(given).collect();
            self.attempt.recursion.partial_calls.insert(function, applied);
        }
        call.omits_first = passed.first() == Some(&Passed::Later);
        for position in waiting {
            let Argument { label, value } = arguments[position];
            let is_applied_too_often = label == Label::None && call.omitted.is_empty();
            let fits = self.head(rest).head == Head::Variable || self.as_arrow(rest).is_some_and(|it| it.0 == label);
            if !fits && !labels.is_empty() && !is_applied_too_often {
                let [function] = self.describe([whole]);
                let labels = self.label_texts(whole);
                self.report(value.span, ErrorKind::WrongLabel { label: self.label_text(label), function, labels });
            }
            rest = self.unknown_parameter(rest, function, arguments, position, call);
            passed.push(Passed::Argument(position));
        }
        self.choose(|it| _ = it.applications.insert(span, passed));
        rest
    }

    /// The labels of a function's type, with their `~` or `?`.
    pub(crate) fn label_texts(&mut self, ty: Type) -> Vec<String> {
        self.labels(ty).0.into_iter().filter_map(|label| self.label_text(label)).collect()
    }

    fn label_text(&self, label: Label) -> Option<String> {
        Some([if is_optional(label) { "?" } else { "~" }, self.text(name_of(label)?)].concat())
    }

    /// The labels of a function's parameters, and whether its result may be a function too.
    fn labels(&mut self, mut ty: Type) -> (SmallVec<[Label; 8]>, bool) {
        let mut labels = SmallVec::new();
        // No spine is longer than the graph, unless it is cyclic.
        while labels.len() < self.engine.graph.len()
            && let Some((label, _, result)) = self.as_arrow(ty)
        {
            labels.push(label);
            ty = result;
        }
        (labels, self.head(ty).head == Head::Variable)
    }

    fn has_no_labels(&mut self, ty: Type) -> bool {
        let (labels, ends_unknown) = self.labels(ty);
        !ends_unknown && labels.iter().all(|&label| label == Label::None)
    }

    /// Checks an argument. Where a function without labels is expected, it loses its first optional parameters.
    #[inline(always)]
    pub(crate) fn check_argument(&mut self, argument: &Expression, expected: Type, reason: Reason) {
        if !self.attempt.hints.is_empty() && !self.attempt.rules.is_ocaml {
            self.follow_hint(expected, argument.span, Decider::Expected);
        }
        if self.head(expected).head == Head::Apply(ARROW) && is_inferred(argument) {
            self.check_passed_function(argument, expected, reason);
        } else {
            self.check(argument, expected, reason);
        }
    }

    fn check_passed_function(&mut self, argument: &Expression, expected: Type, reason: Reason) {
        let (span, whole) = (argument.span, self.infer(argument));
        if !self.attempt.hints.is_empty() && !self.attempt.rules.is_ocaml {
            self.follow_hint(whole, span, Decider::Passed);
        }
        let (mut rest, mut options) = (whole, 0);
        while options < self.engine.graph.len()
            && let Some((Label::Optional(_), _, result)) = self.as_arrow(rest)
        {
            (rest, options) = (result, options + 1);
        }
        let drops_options = options > 0 && {
            let wants_no_labels = self.as_arrow(expected).is_some_and(|(_, _, result)| self.has_no_labels(result));
            match self.as_arrow(rest) {
                Some((Label::None, _, result)) => wants_no_labels || self.has_no_labels(result),
                Some(_) => false,
                None => wants_no_labels && self.head(rest).head == Head::Variable,
            }
        };
        if drops_options {
            if self.attempt.rules.is_ocaml {
                self.leave_hint(expected, span, Decider::Expected, usize::MAX);
                self.leave_hint(whole, span, Decider::Passed, usize::MAX);
            }
            self.choose(|it| _ = it.dropped_options.insert(span, options));
        }
        self.expect(span, expected, if drops_options { rest } else { whole }, reason);
    }

    /// `let* p = a and* q = b in body` is `( let* ) (( and* ) a b) (fun (p, q) -> body)`.
    pub(super) fn let_operator(&mut self, bindings: &[OperatorBinding], body: &Expression) -> Type {
        let [mut combined, result, inner] = [(); 3].map(|()| self.engine.fresh());
        let parts: Vec<Type> = bindings.iter().map(|_| self.engine.fresh()).collect();
        let graph = &mut self.engine.graph;
        let parameter =
            parts[1..].iter().fold(parts[0], |left, &right| graph.add(Head::Apply(TUPLE), &[left, right], Place::NONE));
        let continuation = graph.add(Head::Apply(ARROW), &[parameter, inner], Place::NONE);
        self.expect_operator(&bindings[0], [combined, continuation, result]);
        let mut steps = Vec::new();
        for binding in bindings[1..].iter().rev() {
            let [left, right, both] = [(); 3].map(|()| self.engine.fresh());
            self.expect_operator(binding, [left, right, both]);
            steps.push((binding, right, both, std::mem::replace(&mut combined, left)));
        }
        self.check(bindings[0].value, combined, Reason::Argument(bindings[0].operator.span, 1));
        for (binding, right, both, wanted) in steps.into_iter().rev() {
            self.check(binding.value, right, Reason::Argument(binding.operator.span, 2));
            self.expect(binding.operator.span, wanted, both, Reason::Context);
        }
        let outside = self.surroundings();
        self.match_parameters(bindings.iter().map(|binding| &binding.pattern).zip(parts));
        self.check(body, inner, Reason::Callback(bindings[0].operator.span));
        self.restore(outside);
        self.attempt.is_expansive = true;
        result
    }

    fn expect_operator(&mut self, binding: &OperatorBinding, [first, second, result]: [Type; 3]) {
        let span = binding.operator.span;
        let found = self.use_name(&LongName { module: None, last: binding.operator }, span);
        let partial = self.engine.graph.add(Head::Apply(ARROW), &[second, result], Place::NONE);
        let expected = self.engine.graph.add(Head::Apply(ARROW), &[first, partial], Place::NONE);
        self.expect(span, expected, found, Reason::Context);
    }
}
