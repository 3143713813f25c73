//! Words for what the checker of the object calculi finds.

use blue_typesystems::blue::term::{NameKind, Program};
use blue_typesystems::notation::Constructor;
use blue_typesystems::objects::{Expr, ExprId, Objects, TypeError, Typing};
use blue_typesystems::subtyping::{Difference, Form, FormId, Forms};
use blue_typesystems::text::{Span, Symbol};
use blue_typesystems::types::Types;

use crate::calculus::last_error;
use crate::report::subtype::{self, Answer};
use crate::report::{Diagnostic, Line, Report, Verdict, quote, types_cut};
use crate::text::types::TypeWriter;
use crate::text::{Language, nearest};

pub(crate) fn report(objects: &Objects, typing: &Typing) -> Report {
    let (program, forms) = (&objects.program, &typing.forms);
    let errors = typing.outcome.as_ref().err().map_or(&[][..], Vec::as_slice);
    let verdict = if typing.lacks_annotation() {
        Verdict::Unknown
    } else {
        errors.iter().map(verdict).max().unwrap_or(Verdict::Typable)
    };
    let (mut free, cut) = typing.outcome.as_ref().map(|&ty| lines(objects, typing, ty)).unwrap_or_default();
    let process = free.pop().filter(|_| objects.has_term());
    let explained =
        errors.iter().zip(1..).map(|(error, number)| type_error(program, forms, error).notes(last_error(number)));
    let warnings = objects.terms.indices().filter_map(|term| warning(objects, typing, term));
    let mut diagnostics: Vec<_> = warnings.chain(explained).collect();
    diagnostics.sort_by_key(Diagnostic::place);
    diagnostics.extend(cut);
    Report { verdict, free, process, ..Report::checked(objects.calculus.into(), diagnostics) }
}

/// The free names in order and then the term, with a warning if their types are too long to show.
fn lines(objects: &Objects, typing: &Typing, ty: FormId) -> (Vec<Line>, Option<Diagnostic>) {
    let program = &objects.program;
    let mut free: Vec<_> =
        program.free.iter().filter_map(|&it| Some((program.spelling(it), typing.names[it]?))).collect();
    free.sort_unstable();
    let (names, forms): (Vec<&str>, Vec<FormId>) = free.into_iter().chain([("-", ty)]).unzip();
    let mut types = Types::new();
    let roots = typing.forms.export(&forms, 0, usize::MAX, &mut types);
    let mut writer = TypeWriter::new(program, &types, objects.calculus.into());
    let line = |(name, root): (&str, _)| Line {
        name: name.into(),
        ty: writer.scheme(root).into(),
        assumes: None,
        primitive: None,
    };
    let lines = names.into_iter().zip(roots).map(line).collect();
    (lines, writer.cut.then(types_cut))
}

fn verdict(error: &TypeError) -> Verdict {
    match error {
        TypeError::TooLarge(_) => Verdict::Unknown,
        TypeError::IllFormed(_) => Verdict::Invalid,
        _ => Verdict::Untypable,
    }
}

fn warning(objects: &Objects, typing: &Typing, term: ExprId) -> Option<Diagnostic> {
    match objects.terms[term] {
        // Nothing can be asked of a result of type `[]`, so nothing is lost with it.
        Expr::Parallel(left, _) => match &typing.forms[typing.terms[left]?] {
            Form::Top => None,
            Form::Object(methods) if methods.is_empty() => None,
            _ => Some(subtype::lost_result(objects.spans[left]).note("to run it for its effect, write `(a; [])`")),
        },
        // A parenthesis around the body would end the update after it.
        Expr::Update(_, method) if objects.spans[method.body].end == objects.spans[term].end => {
            let rest = match objects.terms[method.body] {
                Expr::Let(variable, _, rest) if objects.program.spelling(variable).is_empty() => rest,
                Expr::Parallel(_, rest) => rest,
                _ => return None,
            };
            let warning = Diagnostic::warning("long-method", "this is part of the new method, and does not run now")
                .label(objects.spans[rest], "")
                .label(objects.program.names[method.this].span, "a method reaches as far to the right as it can")
                .note("put parentheses around the update, or else around the body of the method");
            Some(warning)
        }
        _ => None,
    }
}

pub(crate) fn type_error(program: &Program, forms: &Forms, error: &TypeError) -> Diagnostic {
    // The three calculi write their types alike.
    let compare = |sides, why| Answer::new(program, forms, Language::Conc, sides, why);
    let brief = |ty: FormId| subtype::brief(program, forms, Language::Conc, ty);
    let label = |label: Symbol| quote(program.text(label));
    let missing = |place: Span, wanted: Symbol, ty: FormId| {
        let methods = if let Form::Object(methods) = &forms[ty] { &methods[..] } else { &[] };
        let similar = nearest(program.text(wanted), methods.iter().map(|method| program.text(method.0)));
        Diagnostic::error("missing-method", format!("the method {} is missing from `{}`", label(wanted), brief(ty)))
            .label(place, "")
            .label(forms.place(ty), "the type comes from here")
            .alike(program.text(wanted), similar.as_deref())
    };
    match *error {
        TypeError::Mismatch(place, sides, ref why) => {
            let Answer { types: [found, expected], divergence } = compare(sides, Some(why.clone()));
            let says_more = !why.path.is_empty() || why.difference != Difference::Sorts;
            let is_depth = !why.path.is_empty() && why.difference != Difference::Sorts;
            Diagnostic::error("type-mismatch", format!("expected `{expected}`, found `{found}`"))
                .label(place, format!("this has type `{found}`"))
                .label(forms.place(sides[1]), "the expected type comes from here")
                .notes(divergence.filter(|_| says_more).map(|divergence| divergence.sentence()))
                .notes(is_depth.then_some("a method can be updated, so a subtype must keep its type"))
        }
        TypeError::SelfType(this, sides) => {
            let [stated, own] = compare(sides, None).types;
            Diagnostic::error("type-mismatch", format!("self must have the type of its object, `{own}`"))
                .label(program.names[this].span, format!("this is given `{stated}`"))
                .note("all methods of an object have one type of self, so it need only be written once")
        }
        TypeError::Branches([(yes, one), (no, other)]) => {
            let [one, other] = compare([one, other], None).types;
            Diagnostic::error("type-mismatch", "the branches of this `if` have no common type")
                .label(no, format!("this has type `{other}`"))
                .label(yes, format!("this has type `{one}`"))
        }
        TypeError::NotAnObject(place, ty) => {
            let is_mutex =
                matches!(forms[ty], Form::Apply(it, _) if ![Constructor::INT, Constructor::BOOL].contains(&it));
            Diagnostic::error("type-mismatch", format!("expected an object, found `{}`", brief(ty)))
                .label(place, "")
                .notes(
                    is_mutex
                        .then_some("a mutex has only `acquire(m)`, `release(m)`, `m |-> locked` and `m |-> unlocked`"),
                )
        }
        TypeError::NotANameType(place, ty) => {
            Diagnostic::error("type-mismatch", format!("expected an object type or `Mutex`, found `{}`", brief(ty)))
                .label(place, "")
                .note("`new` makes the name of an object or a mutex; `let x = 1 in …` names any result")
        }
        TypeError::NoSuchMethod(place, wanted, ty) => missing(place, wanted, ty)
            .notes((program.text(wanted) == "clone").then_some("an object is copied by `clone(a)`")),
        TypeError::NotUpdatable(place, wanted, ty) => {
            missing(place, wanted, ty).note("an update replaces a method, and cannot add one")
        }
        TypeError::Undeclared(place, extra, ty) => {
            missing(place, extra, ty).note("the type of self lists all the methods of its object")
        }
        TypeError::Undefined(place, absent, ty) => {
            Diagnostic::error("missing-method", format!("the method {} is missing from this object", label(absent)))
                .label(place, format!("it needs all the methods of `{}`", brief(ty)))
        }
        TypeError::NoResult(place) => Diagnostic::error("no-result", "expected a result, found a process")
            .label(place, "this has type `Proc`")
            .note("a method, and both sides of `let` and `;`, need a result")
            .note("a denomination has none, and stands beside what uses it: `p |-> […] | p.l`"),
        TypeError::UnknownSelf(this, place) => {
            let advice = match program.names[this].kind {
                NameKind::Restricted => "give it the type of its object, as in `new p: [l: int]. a`",
                _ => "give it the type of the object, as in `sigma(s: [l: int])`",
            };
            Diagnostic::error("unknown-self", format!("{} is used, so it needs a type", quote(program.spelling(this))))
                .label(place, "used here")
                .label(program.names[this].span, advice)
        }
        TypeError::Guessed(ref error, literal) => type_error(program, forms, error)
            .label(literal, "the type of this object is a guess")
            .note("the verdict is unknown: another type may do, as in `sigma(s: [l: []])`, which hides methods of `l`"),
        TypeError::IllFormed(place) => Diagnostic::error("ill-formed-type", "this is no type of conc")
            .label(place, "")
            .note("no method has the type `Proc`, and no type is only a name for itself")
            .note("a method with nothing to return can have the type `[]`"),
        TypeError::TooLarge(limit) => subtype::too_large(limit),
    }
}

pub(crate) fn too_large(bytes: usize) -> Diagnostic {
    Diagnostic::error("type-too-large", format!("the translation of the types passes {} MiB", bytes >> 20))
}
