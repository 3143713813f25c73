//! Adds to an ML program the annotations with which ⊢∀B, and so OCaml, finds the typing of ⊢M.

mod rewrite;
mod warnings;

use blue_typesystems::engine::watch::Watch;
use blue_typesystems::ocaml::{Checked, Checker, File, NeededAnnotation, Options, UnitId, Units};
use blue_typesystems::text::Span;
use blue_typesystems::{Settings, System};

pub(crate) use self::warnings::warnings;
use super::check::check;
use super::messages;
use crate::report::{Diagnostic, Verdict, quote_at};
use crate::text::source::{Edit, Source};
use crate::text::{Parsed, SyntaxError};

/// Why a program stays as it is.
pub(crate) enum Refusal {
    Syntax(Box<SyntaxError>),
    Errors(Verdict, Vec<Diagnostic>),
}

/// What a file is checked in.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    /// The modules that it can name.
    pub units: &'a dyn Units,
    /// Its unit, if it is a part of a project.
    pub unit: Option<UnitId>,
    /// Whether that unit has an interface, which the file must match.
    pub has_interface: bool,
    /// The solver's steps for one recursive scope.
    pub bound: Option<u64>,
}

impl Context<'_> {
    /// Checks a text. Only ⊢M finds annotations.
    fn check(&self, text: &str, system: System) -> Parsed<(Checked, Vec<NeededAnnotation>)> {
        let settings = Settings { system, bound: self.bound, ..Settings::default() };
        let options = Options { settings, value_restriction: true, finds_annotations: true, ..Options::default() };
        let mut checker = Checker::new(options, self.units, Watch::default());
        let mut checked = check(&mut checker, text, File { unit: self.unit, ..File::default() }, |_, _| {})?;
        if self.has_interface && checked.errors.is_empty() {
            checked.errors = checker.match_interface();
        }
        Ok((checked, checker.annotations()))
    }

    /// Whether OCaml's rule accepts a text.
    fn is_accepted(&self, text: &str) -> bool {
        self.check(text, System::ForallB).is_ok_and(|(checked, _)| checked.errors.is_empty())
    }
}

/// The edits that annotate `source`, in order.
pub(crate) fn annotate(source: &Source, context: Context) -> Result<Vec<Edit>, Refusal> {
    let (checked, needed) = context.check(&source.text, System::M).map_err(Refusal::Syntax)?;
    if let Some(severity) = checked.severity() {
        return Err(Refusal::Errors(messages::verdict(severity), messages::explain_all(source, &checked.errors)));
    }
    if needed.is_empty() && checked.beyond_ocaml.is_empty() {
        return Ok(Vec::new());
    }
    if let Some(unwritten) = needed.iter().find(|annotation| annotation.scheme.is_none()) {
        return Err(inexpressible(source, unwritten.name));
    }
    let mut edits: Vec<Edit> = needed.iter().flat_map(|annotation| rewrite::edits(source, annotation)).collect();
    edits.sort_by_key(|edit| edit.span);

    // An annotation with `_` may say too little, so the new text is checked again.
    let annotated = source.edited(&edits);
    let shortfall = match context.check(&annotated, System::M) {
        Ok((_, missing)) => missing.first().map(|annotation| annotation.name.start),
        Err(_) => Some(0),
    };
    if shortfall.is_none() && context.is_accepted(&annotated) {
        return Ok(edits);
    }
    let start = offset_before(&edits, shortfall.unwrap_or_default());
    let place = needed.iter().map(|annotation| annotation.name).find(|name| name.end > start);
    Err(inexpressible(source, place.or(checked.beyond_ocaml.first().copied()).unwrap_or_default()))
}

/// Where an offset of the edited text was before the edits.
fn offset_before(edits: &[Edit], mut offset: u32) -> u32 {
    for edit in edits {
        if offset < edit.span.start + edit.text.len() as u32 {
            return offset.min(edit.span.start);
        }
        offset = offset - edit.text.len() as u32 + edit.span.range().len() as u32;
    }
    offset
}

fn inexpressible(source: &Source, place: Span) -> Refusal {
    let message = format!("found no annotations with which `forall-b` gives {} its type", quote_at(source, place));
    let diagnostic = Diagnostic::error("inexpressible", message)
        .label(place, "this has a type with polymorphic recursion")
        .note("an annotation cannot quantify a variable under a type that has no name at that place");
    Refusal::Errors(Verdict::Untypable, vec![diagnostic])
}
