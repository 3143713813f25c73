//! Words for a name or a label that is not there.

use blue_typesystems::ocaml::Space;
use blue_typesystems::ocaml::error::Unbound;
use blue_typesystems::text::Span;

use crate::ocaml::{hints, library, parse};
use crate::report::{Diagnostic, quote, series, syntax_error};
use crate::text::source::Source;
use crate::text::{Hint, SyntaxErrorKind, nearest};

/// A note lists at most this many labels or tags.
const MOST_LISTED: usize = 12;

/// What a name of this space is called.
pub(super) fn noun(space: Space) -> &'static str {
    match space {
        Space::Value => "value",
        Space::Constructor => "constructor",
        Space::Label => "record field",
        Space::Type => "type",
        Space::Module => "module",
        Space::ModuleType => "module type",
    }
}

/// The first of some words in backquotes, as a series.
pub(super) fn listed(words: impl ExactSizeIterator<Item = String>) -> String {
    let hidden = words.len().saturating_sub(MOST_LISTED);
    let rest = (hidden > 0).then(|| format!("{hidden} more"));
    series(words.take(MOST_LISTED).chain(rest), "and")
}

/// The error for the path at `span`, whose last word is not in scope.
pub(super) fn unbound(source: &Source, span: Span, unbound: &Unbound) -> SyntaxErrorKind {
    let word = source.slice(unbound.name);
    let qualifier = source.text.get(span.start as usize..unbound.name.start as usize).unwrap_or_default();
    let module = qualifier.strip_prefix("Stdlib.").unwrap_or(qualifier);
    match unbound.space {
        Space::Module if module.is_empty() && library::lacks_module(word) => return SyntaxErrorKind::MissingModule,
        Space::Value if library::needs_objects(module.trim_end_matches('.'), word) => {
            return SyntaxErrorKind::Unsupported("objects");
        }
        _ => {}
    }
    let hint = cause(source, unbound);
    let suggestion = match hint {
        Some(_) => None,
        None => nearest(word, unbound.candidates.iter().map(String::as_str)).map(|meant| format!("{qualifier}{meant}")),
    };
    SyntaxErrorKind::Unbound { noun: noun(unbound.space), suggestion, hint }
}

/// The likely cause, if it is no misspelling.
fn cause(source: &Source, unbound: &Unbound) -> Option<Hint> {
    let Some((body, is_function)) = unbound.defining else {
        return unbound.is_value_in_lower_case.then_some(hints::LOWERCASE);
    };
    // Looking at the layout takes time in the size of the body, so it is done for the first errors only.
    let is_early = !unbound.candidates.is_empty();
    if is_early && parse::runs_into_next_item(&source.text, Span { start: body.start, end: unbound.name.end }) {
        return Some(hints::TOP_LEVEL_EXPRESSION);
    }
    is_function.then_some(hints::MISSING_REC)
}

/// A type variable, or an open variant with its hidden one, that is no parameter of its declaration.
pub(super) fn unbound_variable(source: &Source, span: Span) -> Diagnostic {
    let text = source.slice(span);
    if text.starts_with('\'') || text == "_" {
        let kind = SyntaxErrorKind::Unbound { noun: "type variable", suggestion: None, hint: None };
        return syntax_error(source, &kind.at(span));
    }
    Diagnostic::error("unbound-type", "this has a type variable that is no parameter of the declaration")
        .label(span, "")
        .note("an open variant hides a variable; name it, as in ``type 'a t = [> `A ] as 'a``")
}

/// Where `label` stands, given the place of its argument's value: `~x` in `~x:1`, `~x` or `~(x : t)`.
pub(super) fn place_of_label(source: &Source, value: Span, label: &str) -> Option<Span> {
    let before = source.text[..value.start as usize].trim_end_matches(|it: char| it == '(' || it.is_whitespace());
    if before.ends_with(['~', '?']) {
        return Some(Span { start: before.len() as u32 - 1, end: value.end });
    }
    let start = before.strip_suffix(':')?.strip_suffix(label)?.len();
    Some(Span::of(start..start + label.len()))
}

/// An argument for which a function with these `labels` has no parameter.
pub(super) fn wrong_label(span: Span, label: Option<&str>, function: &str, labels: &[String]) -> Diagnostic {
    let bare = |label: &str| label.trim_start_matches(['~', '?']).to_owned();
    if label.is_some_and(|label| labels.iter().any(|own| own == label)) {
        return Diagnostic::error("wrong-label", "the function takes no such argument at this place")
            .label(span, "")
            .note(format!("it has type `{function}`"))
            .note("a label is given once, and a function that is known only from its calls keeps their order");
    }
    let message = match label {
        Some(label) => format!("the function has no parameter {}", quote(label)),
        None => "the function has no parameter for an argument without a label".to_owned(),
    };
    let names: Vec<String> = labels.iter().map(|label| bare(label)).collect();
    let meant = match label {
        Some(label) => nearest(&bare(label), names.iter().map(String::as_str)),
        None => names.first().cloned(),
    };
    let mut diagnostic =
        Diagnostic::error("wrong-label", message).label(span, "").note(format!("it has type `{function}`"));
    if meant.is_none() && !labels.is_empty() {
        diagnostic = diagnostic.note(format!("it takes {}", listed(labels.iter().map(|label| quote(label)))));
    }
    diagnostic.suggest(meant.map(|name| format!("~{name}")).as_deref())
}
