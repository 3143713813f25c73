//! The warnings of `blue check` for definitions that only polymorphic recursion accepts.

use blue_typesystems::System;
use blue_typesystems::ocaml::NeededAnnotation;
use blue_typesystems::text::Span;

use super::{Context, Versions, rewrite};
use crate::report::{Diagnostic, quote_at};
use crate::text::source::Source;

/// A warning for each annotation that OCaml wants, if it would refuse `source`.
pub(crate) fn warnings(source: &Source, context: Context) -> Vec<Diagnostic> {
    let mut versions = Versions::new(context);
    if versions.is_accepted(&source.text) {
        return Vec::new();
    }
    let Ok((checked, mut needed)) = versions.check(&source.text, System::M) else { return Vec::new() };
    let refused = &checked.beyond_ocaml;
    if needed.is_empty() {
        let places = if refused.is_empty() { vec![None] } else { refused.iter().copied().map(Some).collect() };
        return places.into_iter().map(|place| unwritten("a definition", place)).collect();
    }
    // An annotation of another definition only makes its type more general. It counts if something needs that.
    let is_refused = |annotation: &NeededAnnotation| super::is_refused(annotation, &checked);
    let edits = rewrite::edits(source, needed.iter().filter(|it| is_refused(it)));
    if !needed.iter().all(is_refused) && versions.is_accepted(&source.edited(&edits)) {
        needed.retain(is_refused);
    }
    needed.iter().map(|annotation| warning(source, annotation)).collect()
}

/// A warning for each annotation that would make a type of `source` more general, with the name that it is for.
pub(crate) fn warnings_for_others<'a>(source: &'a Source, context: Context) -> Vec<(&'a str, Diagnostic)> {
    let Ok((_, needed)) = Versions::new(context).check(&source.text, System::M) else { return Vec::new() };
    let note = "without it OCaml finds a less general type, and refuses another module";
    needed.iter().map(|it| (&source.text[it.name.range()], warning(source, it).note(note))).collect()
}

fn headline(subject: &str) -> Diagnostic {
    let message = format!("{subject} needs polymorphic recursion, which OCaml does not infer");
    Diagnostic::warning("needs-annotation", message)
}

fn warning(source: &Source, annotation: &NeededAnnotation) -> Diagnostic {
    let name = quote_at(source, annotation.name);
    let Some(scheme) = &annotation.scheme else { return unwritten(&name, Some(annotation.name)) };
    headline(&name)
        .label(annotation.name, format!("OCaml wants the annotation `{scheme}`"))
        .note("`blue annotate --write` adds it; if that is not the type you meant, a recursive call is wrong")
}

fn unwritten(subject: &str, place: Option<Span>) -> Diagnostic {
    headline(subject).label(place, "OCaml refuses this").note("no annotation was found that can be written here")
}
