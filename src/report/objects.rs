//! Words for what the checker of concς finds.

use blue_typesystems::System;
use blue_typesystems::objects::{Fault, Objects, Typing};
use blue_typesystems::subtyping::{Difference, Form, FormId, Forms};
use blue_typesystems::term::{Program, Symbol};

use super::diagnostic::quote;
use super::subtype::{self, Answer};
use super::{Diagnostic, Line, Report, Verdict};
use crate::syntax::objects::print::type_text;
use crate::syntax::{Language, nearest};

pub(crate) fn report(objects: &Objects, typing: &Typing) -> Report {
    let (program, forms) = (&objects.program, &typing.forms);
    let line = |name: &str, ty| Line {
        name: name.to_owned(),
        ty: type_text(program, forms, ty),
        assumes: None,
        primitive: None,
    };
    let verdict = match typing.outcome {
        Ok(_) => Verdict::Typable,
        Err(Fault::TooLarge(_)) => Verdict::Unknown,
        Err(Fault::IllFormed(_)) => Verdict::Invalid,
        Err(_) => Verdict::Untypable,
    };
    let free = program.free.iter().filter(|_| verdict == Verdict::Typable);
    let mut free: Vec<Line> =
        free.filter_map(|&name| Some(line(program.spelling(name), typing.names[name]?))).collect();
    free.sort_by(|one, other| one.name.cmp(&other.name));
    let mut diagnostics: Vec<_> =
        typing.lost_results.iter().map(|&term| subtype::lost_result(objects.spans[term])).collect();
    diagnostics.extend(typing.outcome.as_ref().err().map(|error| fault(program, forms, error)));
    diagnostics.sort_by_key(Diagnostic::place);
    let process = typing.outcome.as_ref().ok().map(|&ty| line("-", ty));
    Report {
        language: Language::Conc,
        system: System::Sub,
        verdict,
        free,
        definitions: Vec::new(),
        process,
        diagnostics,
    }
}

pub(crate) fn fault(program: &Program, forms: &Forms, fault: &Fault) -> Diagnostic {
    let label = |label: Symbol| quote(program.text(label));
    let brief = |ty: FormId| {
        let [text, _] = Answer::new(program, forms, Language::Conc, [ty, ty], None).types;
        text
    };
    match *fault {
        Fault::Mismatch(place, sides, ref why) => {
            let Answer { types: [found, expected], divergence } =
                Answer::new(program, forms, Language::Conc, sides, Some(why.clone()));
            let says_more = !why.path.is_empty() || why.difference != Difference::Sorts;
            Diagnostic::error("type-mismatch", format!("expected `{expected}`, found `{found}`"))
                .label(place, format!("this has type `{found}`"))
                .notes(divergence.filter(|_| says_more).map(|divergence| divergence.sentence()))
                .notes((!why.path.is_empty()).then_some("a method can be updated, so a subtype must keep its type"))
        }
        Fault::NotAnObject(place, ty) => {
            Diagnostic::error("type-mismatch", format!("expected an object, found `{}`", brief(ty))).label(place, "")
        }
        Fault::NoSuchMethod(place, wanted, ty) => {
            let methods = if let Form::Object(methods) = &forms[ty] { &methods[..] } else { &[] };
            let similar = nearest(program.text(wanted), methods.iter().map(|method| program.text(method.0)));
            Diagnostic::error("missing-method", format!("the method {} is missing from `{}`", label(wanted), brief(ty)))
                .label(place, "")
                .suggest(similar.as_deref())
        }
        Fault::Undefined(place, missing, ty) => {
            Diagnostic::error("missing-method", format!("the method {} is missing from this object", label(missing)))
                .label(place, format!("its type is `{}`", brief(ty)))
        }
        Fault::NoResult(place) => Diagnostic::error("no-result", "expected a result, found a process")
            .label(place, "this has type `Proc`")
            .note("a method, and both sides of `let` and `;`, need a result; `a | b` has that of `b`"),
        Fault::UnknownSelf(this, place) => {
            Diagnostic::error("unknown-self", format!("{} is used, so it needs a type", quote(program.spelling(this))))
                .label(place, "used here")
                .label(program.names[this].span, "give it the type of the object, as in `sigma(s: [l: int])`")
        }
        Fault::IllFormed(place) => Diagnostic::error("ill-formed-type", "this is no type of conc")
            .label(place, "")
            .note("no method has the type `Proc`, and no type is only a name for itself"),
        Fault::TooLarge(limit) => subtype::too_large(limit),
    }
}

pub(crate) fn too_large(bytes: usize) -> Diagnostic {
    Diagnostic::error("type-too-large", format!("the translation of the types passes {} MiB", bytes >> 20))
}
