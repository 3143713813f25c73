//! Adds to an ML program the annotations with which ⊢∀B, and so OCaml, finds the typing of ⊢M.

mod candidates;
mod compare;
mod forced;
mod rewrite;
mod search;
mod written;

use blue_typesystems::blue::term::Name;
use blue_typesystems::text::Span;
use blue_typesystems::{Settings, System};
use rustc_hash::FxHashSet;

use self::compare::Typed;
use crate::analysis::{self, Options};
use crate::blue::Reading;
use crate::report::{self, Diagnostic, Verdict, quote_at};
use crate::text::Language;
use crate::text::source::{Edit, Source};

/// Why a program stays as it is.
pub(crate) type Refusal = (Verdict, Vec<Diagnostic>);

/// The rules whose typing is the target.
pub(crate) fn options(bound: Option<u64>) -> Options {
    let settings = Settings { system: System::M, bound, detail: true, ..Settings::default() };
    Options { settings, value_restriction: true, ..Options::default() }
}

fn as_ocaml(settings: Settings) -> Settings {
    Settings { system: System::ForallB, ..settings }
}

/// The edits that annotate `source`, in order. `reading` was made with `options`.
pub(crate) fn annotate(source: &Source, reading: &Reading, options: Options) -> Result<Vec<Edit>, Refusal> {
    let settings = options.settings;
    let typing = reading.infer(settings);
    let Some(target) = Typed::new(reading, &typing).filter(|_| typing.errors.is_empty()) else {
        let report = reading.report_of(source, settings, &typing);
        return Err((report.verdict, report.diagnostics));
    };
    if shortfall(&target, reading, settings).is_none() {
        return Ok(Vec::new());
    }

    let mut program = reading.program.clone();
    program.fix_overloads(&typing.choices);
    let candidates = candidates::find(&source.text, &target, &mut program)
        .map_err(|error| (Verdict::Invalid, vec![report::syntax_error(source, &error)]))?;
    let needed = search::needed(program, &target, &candidates, settings);
    let mut edits: Vec<Edit> =
        needed.into_iter().flat_map(|candidate| rewrite::edits(source, &reading.program, candidate)).collect();
    edits.sort_by_key(|edit| edit.span);

    let place = match analysis::read(&Source::new(&source.name, source.edited(&edits)), Language::Ml, options) {
        Ok(annotated) => shortfall(&target, &annotated, settings),
        Err(_) => shortfall(&target, reading, settings),
    };
    place.map_or(Ok(edits), |place| Err((Verdict::Untypable, vec![inexpressible(source, place)])))
}

/// A definition of `target` to which OCaml's rules, applied to `reading`, do not give its scheme.
fn shortfall(target: &Typed, reading: &Reading, settings: Settings) -> Option<Span> {
    let typing = reading.infer(as_ocaml(settings));
    let found = Typed::new(reading, &typing);
    let definitions = found.as_ref().map(Typed::definitions).unwrap_or_default();
    // A definition that fails keeps the scheme of its annotation, so it must be looked up.
    let failing = typing.errors.iter().filter_map(|error| error.definition);
    let failed: FxHashSet<Name> = failing.map(|binding| reading.program.bindings[binding].name).collect();
    let agrees = |index: usize, name| {
        let other = definitions.get(index).filter(|other| !failed.contains(other));
        found.as_ref().zip(other).is_some_and(|(found, &other)| target.agrees(name, found, other))
    };
    let mut expected = target.definitions().into_iter().enumerate();
    let differing = expected.find(|&(index, name)| !agrees(index, name));
    let place = differing.map(|(_, name)| target.program.names[name].span);
    place.or((!typing.errors.is_empty()).then(Span::default))
}

fn inexpressible(source: &Source, place: Span) -> Diagnostic {
    let message = format!("found no annotations with which `forall-b` gives {} its type", quote_at(source, place));
    Diagnostic::error("inexpressible", message)
        .label(place, "this has a type with polymorphic recursion")
        .note("an annotation cannot quantify a variable under a type that has no name at that place")
}
