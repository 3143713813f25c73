//! Words for the errors of modules.

use blue_typesystems::ocaml::error::{Excerpt, Misuse, SignatureMismatch};
use blue_typesystems::text::Span;

use super::Interfaces;
use super::names::noun;
use crate::report::{Diagnostic, printable, quote};
use crate::text::nearest;
use crate::text::source::Source;

/// The module at `span` does not match a module type. Only the item at fault is shown. An empty `span`
/// stands for the whole file, which is held against its interface.
pub(super) fn mismatch(
    source: &Source,
    span: Span,
    mismatch: &SignatureMismatch,
    interfaces: Interfaces,
) -> Diagnostic {
    let SignatureMismatch { item, space, expected, found, candidates } = mismatch;
    let show = |diagnostic, verb, excerpt| show(diagnostic, verb, excerpt, interfaces);
    let module = (span != Span::default()).then_some(span);
    let subject =
        if item.is_empty() { "the module".to_owned() } else { format!("the {} {}", noun(*space), quote(item)) };
    let Some(found) = found else {
        let last_word = item.rsplit_once('.').map_or(item.as_str(), |(_, word)| word);
        let owner = if module.is_some() { "the module" } else { &source.name };
        let diagnostic = Diagnostic::error("missing-item", format!("{subject} is required, and {owner} lacks it"))
            .label(module, format!("this has no {}", quote(item)));
        let meant = nearest(last_word, candidates.iter().map(String::as_str));
        return show(diagnostic, "required", expected)
            .notes(meant.map(|meant| format!("the module has {}: did you mean {}?", quote(&meant), quote(last_word))));
    };
    let mut diagnostic = Diagnostic::error("signature-mismatch", format!("{subject} does not match its specification"));
    let found_place = place(found);
    if found_place.is_some() {
        diagnostic = show(diagnostic, "found", found);
    }
    if !found_place.is_some_and(|place| span.contains(place)) {
        diagnostic = diagnostic.label(module, "the module is matched here");
    }
    if found_place.is_none() {
        diagnostic = show(diagnostic, "found", found);
    }
    let is_file_unseen = module.is_none() && found_place.is_none();
    show(diagnostic, "expected", expected)
        .notes(is_file_unseen.then(|| format!("{} has it from another module", source.name)))
}

/// The place of an item, if it is in the text being checked.
fn place(excerpt: &Excerpt) -> Option<Span> {
    if excerpt.unit.is_none() { excerpt.span } else { None }
}

/// Shows an item at its place, or else in a note.
fn show(diagnostic: Diagnostic, verb: &str, excerpt: &Excerpt, interfaces: Interfaces) -> Diagnostic {
    let words = format!("{verb} `{}`", printable(&excerpt.text));
    if let Some((file, span)) = excerpt.id.and_then(interfaces).zip(excerpt.span) {
        return diagnostic.label_in(&file, span, words);
    }
    match (place(excerpt), &excerpt.unit) {
        (Some(span), _) => diagnostic.label(span, words),
        (None, Some(unit)) => diagnostic.note(format!("{words}, in the interface of {}", quote(unit))),
        (None, None) => diagnostic.note(words),
    }
}

/// `module` is the text at `span`, in backquotes.
pub(super) fn misuse(span: Span, module: &str, misuse: Misuse) -> Diagnostic {
    let (message, note) = match misuse {
        Misuse::NotAFunctor => (format!("{module} is not a functor, and cannot be applied"), None),
        Misuse::NotAStructure => (
            format!("{module} is not a structure, so it has no members"),
            Some("a functor must first be applied, as in `module M = F (X)`"),
        ),
        Misuse::Generative => ("this functor takes `()`, and is given a module".to_owned(), None),
        Misuse::Applicative => ("this functor takes a module, and is given `()`".to_owned(), None),
    };
    Diagnostic::error("module-misuse", message).label(span, "").notes(note)
}

pub(super) fn unknown_package(span: Span, ty: &str) -> Diagnostic {
    Diagnostic::error("unknown-package", "the module type of this first-class module is not known")
        .label(span, format!("its type is `{ty}`"))
        .note("write it, as in `(module M : S)` or `(val e : S)`")
}

pub(super) fn nameless(span: Span, item: &str, mentions: &str) -> Diagnostic {
    let message = format!("the type of {} mentions {}, which has no name outside", quote(item), quote(mentions));
    Diagnostic::error("nameless-type", message)
        .label(span, "")
        .note("give its module a name first, with `module M = …`")
}

pub(super) fn too_large(span: Span, limit: usize) -> Diagnostic {
    Diagnostic::error("modules-too-large", format!("the work on modules passes the limit of {limit} steps"))
        .label(span, "while checking this")
        .note("the verdict is unknown: the modules may match, but their signatures grow too large")
}
