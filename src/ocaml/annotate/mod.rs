//! Adds to an ML program the annotations with which ⊢∀B, and so OCaml, finds the typing of ⊢M.

mod diff;
mod rewrite;
mod warnings;

use blue_typesystems::engine::watch::Watch;
use blue_typesystems::ocaml::{Checked, Checker, File, NeededAnnotation, Options, UnitId, Units};
use blue_typesystems::text::Span;
use blue_typesystems::{Settings, System};
use rustc_hash::FxHashSet;

pub(crate) use self::diff::unified_diff;
use self::rewrite::Shifts;
pub(crate) use self::warnings::{warnings, warnings_for_others};
use super::check::check;
use super::messages;
use crate::report::{Diagnostic, Verdict, quote_at};
use crate::text::source::{Edit, Source};
use crate::text::{Parsed, SyntaxError};

/// After this many refused texts, only the annotations that OCaml cannot do without are tried.
const MOST_ROUNDS: usize = 8;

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

/// Checks the versions of one file. They share what is read of other units.
struct Versions<'a> {
    context: Context<'a>,
    checker: Checker<'a>,
}

impl<'a> Versions<'a> {
    fn new(context: Context<'a>) -> Versions<'a> {
        let settings = Settings { bound: context.bound, ..Settings::of(System::M) };
        let options = Options { settings, value_restriction: true, finds_annotations: true, ..Options::default() };
        Versions { context, checker: Checker::new(options, context.units, Watch::default()) }
    }

    /// Checks a text. Only ⊢M finds annotations.
    fn check(&mut self, text: &str, system: System) -> Parsed<(Checked, Vec<NeededAnnotation>)> {
        let Versions { context, checker } = self;
        checker.use_system(system);
        let mut checked = check(checker, text, File { unit: context.unit, ..File::default() }, |_, _| {})?;
        if context.has_interface && checked.errors.is_empty() {
            checked.errors = checker.match_interface();
        }
        Ok((checked, checker.annotations()))
    }

    /// Whether OCaml's rule accepts a text.
    fn is_accepted(&mut self, text: &str) -> bool {
        self.check(text, System::ForallB).is_ok_and(|(checked, _)| checked.errors.is_empty())
    }
}

/// The edits that annotate `source`, in order.
pub(crate) fn annotate(source: &Source, context: Context) -> Result<Vec<Edit>, Refusal> {
    let mut versions = Versions::new(context);
    let (checked, needed) = versions.check(&source.text, System::M).map_err(Refusal::Syntax)?;
    if let Some(severity) = checked.severity() {
        return Err(Refusal::Errors(messages::verdict(severity), messages::explain_all(source, &checked.errors)));
    }
    if needed.is_empty() && checked.beyond_ocaml.is_empty() {
        return Ok(Vec::new());
    }
    if let Some(unwritten) = needed.iter().find(|annotation| annotation.scheme.is_none()) {
        return Err(inexpressible(source, unwritten.name));
    }
    let Some((edits, is_whole)) = accepted_edits(source, &mut versions, &needed, &checked) else {
        let refused = needed.iter().find(|annotation| is_refused(annotation, &checked)).or(needed.first());
        let place = refused.map(|annotation| annotation.name).or(checked.beyond_ocaml.first().copied());
        return Err(inexpressible(source, place.unwrap_or_default()));
    };
    // An annotation with `_` may say too little, so that a type stays less general.
    if is_whole
        && let Ok((_, missing)) = versions.check(&source.edited(&edits), System::M)
        && let Some(first) = missing.first()
    {
        let start = Shifts::of(&edits).before(first.name.start);
        let place = needed.iter().map(|annotation| annotation.name).find(|name| name.end > start);
        return Err(inexpressible(source, place.unwrap_or_default()));
    }
    Ok(edits)
}

/// Edits whose result OCaml's rule accepts, and whether they write all that is `needed`.
///
/// A more general type can hide from OCaml which label a later item means, and not every variant can be
/// quantified. So for each error, the last annotation before it that only adds generality gives way.
fn accepted_edits(
    source: &Source,
    versions: &mut Versions,
    needed: &[NeededAnnotation],
    checked: &Checked,
) -> Option<(Vec<Edit>, bool)> {
    let (required, mut optional): (Vec<_>, Vec<_>) = needed.iter().partition(|it| is_refused(it, checked));
    for round in 1.. {
        let edits = rewrite::edits(source, required.iter().chain(&optional).copied());
        let (result, _) = versions.check(&source.edited(&edits), System::ForallB).ok()?;
        if result.errors.is_empty() {
            return Some((edits, round == 1));
        }
        if optional.is_empty() {
            break;
        }
        let (shifts, mut blamed) = (Shifts::of(&edits), FxHashSet::default());
        for error in &result.errors {
            let place = shifts.before(error.span.start);
            let earlier = &optional[..optional.partition_point(|annotation| annotation.name.start <= place)];
            blamed.extend(earlier.last().map(|annotation| annotation.name));
        }
        if blamed.is_empty() || round == MOST_ROUNDS {
            optional.clear();
        }
        optional.retain(|annotation| !blamed.contains(&annotation.name));
    }
    None
}

/// Whether an annotation lies in a top-level definition that OCaml refuses.
fn is_refused(annotation: &NeededAnnotation, checked: &Checked) -> bool {
    let before = checked.beyond_ocaml.partition_point(|item| item.start <= annotation.name.start);
    checked.beyond_ocaml[..before].last().is_some_and(|item| item.contains(annotation.name))
}

fn inexpressible(source: &Source, place: Span) -> Refusal {
    let message = format!("found no annotations with which `forall-b` gives {} its type", quote_at(source, place));
    let diagnostic = Diagnostic::error("inexpressible", message)
        .label(place, "this has a type with polymorphic recursion")
        .note("an annotation cannot quantify a variable under a type that has no name at that place");
    Refusal::Errors(Verdict::Untypable, vec![diagnostic])
}
