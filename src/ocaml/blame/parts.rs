//! The parts of an OCaml expression, in the words of [`crate::blame`].

use blue_typesystems::ocaml::syntax::{
    Argument, Case, Expression, ExpressionKind as Form, Let, LetBinding, Literal, LiteralType, OperatorBinding,
    Parameter,
};
use blue_typesystems::text::Symbols;
use bumpalo::Bump;

use crate::blame::{Kind, Role};

type Replace<'f, 'a> = &'f mut dyn FnMut(&'a Expression<'a>, Role) -> &'a Expression<'a>;

/// Whether a call is written with its function between the arguments.
fn is_infix(function: &Expression, arguments: &[Argument]) -> bool {
    matches!(arguments, [left, _] if left.value.span.start < function.span.start)
}

pub(super) fn kind(expression: &Expression, role: Role, symbols: &Symbols) -> Kind {
    match expression.kind {
        Form::Literal(Literal::String(_)) => Kind::String,
        Form::Literal(Literal::Other(LiteralType::Float, _)) => Kind::Float,
        Form::Literal(Literal::Other(LiteralType::Char, _)) => Kind::Character,
        Form::Literal(_) => Kind::Integer,
        Form::Value(name) => {
            let is_word = symbols.resolve(&name.last.symbol).starts_with(|it: char| it.is_alphabetic() || it == '_');
            if is_word || role != Role::Called { Kind::Name } else { Kind::Operator }
        }
        Form::Apply(function, arguments) if is_infix(function, arguments) => Kind::Infix,
        Form::Apply(..) => Kind::Apply,
        Form::Construct(name, argument) => match (symbols.resolve(&name.last.symbol), argument) {
            ("true" | "false", _) => Kind::Boolean,
            ("()", _) => Kind::Unit,
            ("[]", _) => Kind::EmptyList,
            ("::", Some(Expression { kind: Form::Tuple([_, _]), .. })) => Kind::Cons,
            (_, Some(_)) => Kind::Constructor,
            (_, None) => Kind::Constant,
        },
        Form::Tag(_, Some(_)) => Kind::Constructor,
        Form::Tag(_, None) => Kind::Constant,
        Form::Tuple(_) => Kind::Tuple,
        Form::List(_) => Kind::List,
        Form::Array(_) => Kind::Array,
        Form::Record(..) => Kind::Record,
        Form::Field(..) => Kind::Field,
        Form::Let(group, _) if group.recursive => Kind::LetRec,
        Form::Let(..) | Form::LetOperator(..) | Form::Within(..) => Kind::Let,
        Form::Fun(..) => Kind::Function,
        Form::Function(_) => Kind::FunctionOfCases,
        Form::Match(..) => Kind::Match,
        Form::Try(..) => Kind::Try,
        Form::If(_, _, Some(_)) => Kind::If,
        Form::If(..) => Kind::IfWithoutElse,
        Form::Sequence(_) => Kind::Sequence,
        Form::While(..) | Form::For(..) => Kind::Loop,
        Form::Annotated(..) | Form::Coerce(..) => Kind::Annotated,
        _ => Kind::Other,
    }
}

/// A copy of an expression, with each part replaced in turn. The arguments of a constructor are parts each,
/// and a module has none.
pub(super) fn with_parts<'a>(whole: &Expression<'a>, arena: &'a Bump, replace: Replace<'_, 'a>) -> &'a Expression<'a> {
    let mut all = |parts: &[&'a Expression<'a>], role: &dyn Fn(usize) -> Role| -> &'a [&'a Expression<'a>] {
        arena.alloc_slice_fill_iter(parts.iter().enumerate().map(|(position, part)| replace(part, role(position))))
    };
    let kind = match whole.kind {
        Form::Construct(name, Some(&Expression { span, kind: Form::Tuple(parts) })) => {
            let is_cons = parts.len() == 2 && parts[0].span.start < name.last.span.start;
            let role = |position: usize| if is_cons { [Role::Head, Role::Tail][position] } else { Role::Component };
            Form::Construct(name, Some(arena.alloc(Expression { span, kind: Form::Tuple(all(parts, &role)) })))
        }
        Form::Tuple(parts) => Form::Tuple(all(parts, &|_| Role::Component)),
        Form::List(parts) => Form::List(all(parts, &|_| Role::Element)),
        Form::Array(parts) => Form::Array(all(parts, &|_| Role::Element)),
        Form::Sequence(parts) => {
            let role = |position: usize| if position + 1 < parts.len() { Role::Statement } else { Role::LastStatement };
            Form::Sequence(all(parts, &role))
        }
        other => with_other_parts(other, arena, replace),
    };
    arena.alloc(Expression { span: whole.span, kind })
}

fn with_other_parts<'a>(form: Form<'a>, arena: &'a Bump, replace: Replace<'_, 'a>) -> Form<'a> {
    match form {
        Form::Apply(function, arguments) => {
            let role = if is_infix(function, arguments) { Role::Operand } else { Role::Argument };
            let function = replace(function, Role::Called);
            let argument = |it: &Argument<'a>| Argument { value: replace(it.value, role), ..*it };
            Form::Apply(function, arena.alloc_slice_fill_iter(arguments.iter().map(argument)))
        }
        Form::Construct(name, argument) => Form::Construct(name, argument.map(|it| replace(it, Role::Argument))),
        Form::Tag(tag, argument) => Form::Tag(tag, argument.map(|it| replace(it, Role::Argument))),
        Form::Record(original, fields) => {
            let original = original.map(|it| replace(it, Role::Other));
            let fields = fields.iter().map(|(label, value)| (*label, *replace(value, Role::FieldValue)));
            Form::Record(original, arena.alloc_slice_fill_iter(fields))
        }
        Form::Field(record, label) => Form::Field(replace(record, Role::Other), label),
        Form::SetField(record, label, value) => {
            Form::SetField(replace(record, Role::Other), label, replace(value, Role::FieldValue))
        }
        Form::Let(group, body) => {
            Form::Let(arena.alloc(with_right_sides(group, arena, replace)), replace(body, Role::LetBody))
        }
        Form::LetOperator(bindings, body) => {
            let binding =
                |it: &OperatorBinding<'a>| OperatorBinding { value: replace(it.value, Role::Definition), ..*it };
            Form::LetOperator(arena.alloc_slice_fill_iter(bindings.iter().map(binding)), replace(body, Role::LetBody))
        }
        Form::Within(item, body) => Form::Within(item, replace(body, Role::LetBody)),
        Form::Fun(parameters, body) => Form::Fun(parameters, replace(body, Role::FunctionBody)),
        Form::Function(cases) => Form::Function(with_bodies(cases, arena, replace)),
        Form::Match(value, cases) => Form::Match(replace(value, Role::Scrutinee), with_bodies(cases, arena, replace)),
        Form::Try(body, cases) => Form::Try(replace(body, Role::LetBody), with_bodies(cases, arena, replace)),
        Form::If(condition, yes, no) => Form::If(
            replace(condition, Role::Condition),
            replace(yes, Role::Then),
            no.map(|no| replace(no, Role::Else)),
        ),
        Form::While(condition, body) => {
            Form::While(replace(condition, Role::Condition), replace(body, Role::Statement))
        }
        Form::For(counter, [first, last, body]) => {
            let parts = [*replace(first, Role::Other), *replace(last, Role::Other), *replace(body, Role::Statement)];
            Form::For(counter, arena.alloc(parts))
        }
        Form::Assert(condition) => Form::Assert(replace(condition, Role::Condition)),
        Form::Lazy(delayed) => Form::Lazy(replace(delayed, Role::Argument)),
        Form::Annotated(inner, ty) => Form::Annotated(replace(inner, Role::LetBody), ty),
        Form::Coerce(inner, source, target) => Form::Coerce(replace(inner, Role::Other), source, target),
        leaf => leaf,
    }
}

fn with_bodies<'a>(cases: &[Case<'a>], arena: &'a Bump, replace: Replace<'_, 'a>) -> &'a [Case<'a>] {
    let case = |case: &Case<'a>| {
        let guard = case.guard.map(|guard| replace(guard, Role::Guard));
        Case { pattern: case.pattern, guard, body: replace(case.body, Role::Case) }
    };
    arena.alloc_slice_fill_iter(cases.iter().map(case))
}

/// A group with each right side replaced. `let f x = e` has the right side `fun x -> e`, which starts at `x`.
pub(super) fn with_right_sides<'a>(group: &Let<'a>, arena: &'a Bump, replace: Replace<'_, 'a>) -> Let<'a> {
    let binding = |binding: &LetBinding<'a>| {
        let start = match binding.parameters.first() {
            None => return LetBinding { body: replace(binding.body, Role::Definition), ..*binding },
            Some(Parameter::Value { pattern, .. }) => pattern.span,
            Some(Parameter::Type(word)) => word.span,
        };
        let LetBinding { parameters, annotation, mut body, .. } = *binding;
        if let Some(annotation) = annotation {
            body = arena.alloc(Expression { span: body.span, kind: Form::Annotated(body, &annotation.ty) });
        }
        let function = arena.alloc(Expression { span: start.to(body.span), kind: Form::Fun(parameters, body) });
        LetBinding { parameters: &[], annotation: None, body: replace(function, Role::Definition), ..*binding }
    };
    Let { recursive: group.recursive, bindings: arena.alloc_slice_fill_iter(group.bindings.iter().map(binding)) }
}
