//! Words for two types that disagree.

use std::collections::HashSet;

use blue_typesystems::ocaml::error::{Clash, Difference, Reason, Role};
use blue_typesystems::text::Span;

use super::names::listed;
use crate::ocaml::hints;
use crate::report::type_errors::{Contrast, takes};
use crate::report::{Diagnostic, quote, quote_at};
use crate::text::nearest;
use crate::text::source::Source;

/// The expression or the pattern at `span` does not have the type that its context needs.
pub(super) fn explain(source: &Source, span: Span, clash: &Clash) -> Diagnostic {
    let context = context(source, clash);
    let mut diagnostic = contrast(source, span, clash).mark(
        span,
        [&clash.expected, &clash.found],
        [clash.expected_from, clash.found_from],
        context.as_ref().map(|&(place, _)| place),
    );
    match context {
        Some((_, words)) if matches!(clash.reason, Reason::Role(_, Role::Parameter)) => {
            diagnostic = diagnostic.note(words)
        }
        Some((place, _)) if place == span => {}
        Some((place, words)) if place.contains(span) => diagnostic = diagnostic.note(words),
        Some((place, words)) => diagnostic = diagnostic.label(place, words),
        None => {}
    }
    let cause = cause_in_labels(clash).or_else(|| hints::cause_of_clash(&source.text, clash).map(str::to_owned));
    diagnostic.notes(rule(source, clash.reason)).notes(cause)
}

/// A label that only one of the two parts has: it is misspelt, or an argument or a parameter is missing.
fn cause_in_labels(clash: &Clash) -> Option<String> {
    let Difference::Parts { labels: [expected, found], .. } = &clash.difference else { return None };
    let only_in = |own: &[String], other: &[String]| -> Vec<String> {
        let other: HashSet<&String> = other.iter().collect();
        own.iter().filter(|label| !other.contains(label)).cloned().collect()
    };
    let (wanted, mut extra) = (only_in(expected, found), only_in(found, expected));
    if let Some(label) = extra.first()
        && let Some(meant) = nearest(label, wanted.iter().map(String::as_str))
    {
        return Some(format!("the function has {}: did you mean {}?", quote(label), quote(&meant)));
    }
    extra.retain(|label| label.starts_with('~'));
    let all = |labels: &[String]| listed(labels.iter().map(|label| quote(label)));
    match (&wanted[..], &extra[..]) {
        ([], []) => None,
        ([], _) => Some(format!("this function still waits for {}: did you leave out an argument?", all(&extra))),
        _ => (clash.heads[1].as_deref() == Some("->")).then(|| format!("the function must take {}", all(&wanted))),
    }
}

fn contrast(source: &Source, span: Span, clash: &Clash) -> Contrast {
    let whole = [clash.expected.as_str(), clash.found.as_str()];
    match &clash.difference {
        Difference::Parts { expected, found, are_rigid, .. } => {
            let parts = [expected.as_str(), found.as_str()];
            match (are_rigid.iter().position(|&is_rigid| is_rigid), clash.reason) {
                // The checker writes an existential type with a `$`, as OCaml does.
                (Some(side), _) if parts[side].starts_with('$') => existential(whole, parts, side),
                (Some(side), _) => Contrast::rigid(whole, parts, side),
                (None, Reason::Applied(_)) if *expected == clash.expected => {
                    Contrast::not_a_function(&quote_at(source, span), &clash.found, parts)
                }
                (None, _) => Contrast::parts(whole, parts),
            }
        }
        Difference::Tag { tag, is_expected, others } => missing_tag(whole, tag, *is_expected, others),
        Difference::Infinite(equation) => Contrast::infinite(equation.as_ref()),
        Difference::Escape(name) if name.starts_with('$') => {
            out_of_scope(name, "an existential type is known only in the case whose pattern binds it")
        }
        Difference::Escape(name) => Contrast::escape(&quote(name)),
        Difference::OutOfScope(name) => out_of_scope(name, "a type is known only where its module is in scope"),
    }
}

fn existential([expected, found]: [&str; 2], parts: [&str; 2], side: usize) -> Contrast {
    let (hidden, other) = (parts[side], parts[1 - side]);
    let diagnostic = Diagnostic::error("less-general", format!("expected `{expected}`, found `{found}`"))
        .note(format!("a constructor hides the type `{hidden}`, so it cannot be taken for `{other}`"));
    Contrast::of_parts(diagnostic, parts)
}

fn out_of_scope(name: &str, rule: &str) -> Contrast {
    let diagnostic = Diagnostic::error("escaping-type", format!("the type `{name}` would escape its scope")).note(rule);
    Contrast { diagnostic, origins: None }
}

/// One of the two variants has `tag`, and the other has only the tags `others`.
fn missing_tag([expected, found]: [&str; 2], tag: &str, is_expected: bool, others: &[String]) -> Contrast {
    let name = quote(tag);
    let (message, origins) = if is_expected {
        let origins = [format!("{name} is needed because of this"), format!("this has no {name}")];
        (format!("the tag {name} is missing from `{found}`"), origins)
    } else {
        let origins = [format!("this has no {name}"), format!("{name} comes from here")];
        (format!("the tag {name} is not expected in `{expected}`"), origins)
    };
    let mut diagnostic = Diagnostic::error("missing-tag", message);
    match nearest(tag, others.iter().map(String::as_str)) {
        Some(meant) => diagnostic = diagnostic.suggest(Some(&meant)),
        None if !is_expected && !others.is_empty() => {
            diagnostic = diagnostic.note(format!("it allows {}", listed(others.iter().map(|other| quote(other)))));
        }
        None => {}
    }
    Contrast { diagnostic, origins: Some(origins) }
}

/// The place that asks for the expected type, and what to say of it.
fn context(source: &Source, clash: &Clash) -> Option<(Span, String)> {
    let expected = &clash.expected;
    Some(match clash.reason {
        Reason::Context | Reason::Declared(_) => return None,
        Reason::Argument(function, position) => (function, takes(expected, position as usize)),
        Reason::Callback(function) => (function, format!("this takes a function that gives `{expected}`")),
        Reason::Applied(argument) => (argument, "it is applied to this".to_owned()),
        Reason::Condition(conditional) => {
            let start = conditional.start as usize + source.slice(conditional).find("if")?;
            (Span::of(start..start + "if".len()), "a condition has type `bool`".to_owned())
        }
        Reason::Branch(other) => (other, "an earlier branch".to_owned()),
        Reason::Annotation(written) => (written, "the annotation".to_owned()),
        Reason::Instance(binder) => (binder, "it gets its type here".to_owned()),
        Reason::Role(place, role) => (place, role_words(role, expected)),
    })
}

fn role_words(role: Role, expected: &str) -> String {
    match role {
        Role::ListElement => "the elements of a list have one type".to_owned(),
        Role::ArrayElement => "the elements of an array have one type".to_owned(),
        Role::Pattern => "each pattern must have the type of this".to_owned(),
        Role::Bound => format!("this pattern has type `{expected}`"),
        Role::Guard => format!("the guard of this case has type `{expected}`"),
        Role::Exception => "this matches an exception".to_owned(),
        Role::Handler => "each handler must have the type of this".to_owned(),
        Role::IfThen => format!("in an `if` without `else`, this part has type `{expected}`"),
        Role::While => format!("the condition of `while` has type `{expected}`"),
        Role::For => format!("the bounds of `for` have type `{expected}`"),
        Role::Assert => format!("`assert` takes `{expected}`"),
        Role::Field => format!("this is a field of `{expected}`"),
        Role::Assigned => format!("assigning this field takes `{expected}`"),
        Role::Parameter => "an equation from one parameter cannot give the function another".to_owned(),
        Role::With => format!("this field is of a record of type `{expected}`"),
    }
}

/// The rule behind a reason, where that is not plain.
fn rule(source: &Source, reason: Reason) -> Option<String> {
    match reason {
        Reason::Branch(_) => Some("all branches have one type".to_owned()),
        Reason::Declared(binder) => {
            Some(format!("the definition of {} must have the type at which it is used", quote_at(source, binder)))
        }
        Reason::Instance(binder) => {
            Some(format!("each use of {} must be at an instance of its type", quote_at(source, binder)))
        }
        _ => None,
    }
}
