//! Words for the type errors that Blue and OCaml share. Types come as text, and names in backquotes.

use blue_typesystems::text::Span;

use super::{Diagnostic, count};

/// A chain or a scope shows at most this many places.
pub(crate) const MOST_PLACES: usize = 6;

/// The subject of a message about inequalities that name nothing.
pub(crate) const NAMELESS: &str = "this definition";

/// The words that depend on how two types differ.
pub(crate) struct Contrast {
    pub diagnostic: Diagnostic,
    /// What to say where the expected part comes from, and where the found part does, if that helps.
    pub origins: Option<[String; 2]>,
}

impl Contrast {
    /// Of the expected and the found type, these parts differ.
    pub fn parts([expected, found]: [&str; 2], parts: [&str; 2]) -> Contrast {
        let mut diagnostic = Diagnostic::error("type-mismatch", format!("expected `{expected}`, found `{found}`"));
        if parts != [expected, found] {
            let [wanted, got] = parts;
            diagnostic = diagnostic.note(format!("the part that differs: expected `{wanted}`, found `{got}`"));
        }
        Contrast::of_parts(diagnostic, parts)
    }

    /// The same, where the part at `side` stands for every type.
    pub fn rigid([expected, found]: [&str; 2], parts: [&str; 2], side: usize) -> Contrast {
        let (variable, other) = (parts[side], parts[1 - side]);
        let diagnostic = Diagnostic::error("less-general", format!("expected `{expected}`, found `{found}`"))
            .note(format!("the annotation makes `{variable}` stand for every type, so it cannot be `{other}`"));
        Contrast::of_parts(diagnostic, parts)
    }

    /// `term` is applied, and has the type `found`.
    pub fn not_a_function(term: &str, found: &str, parts: [&str; 2]) -> Contrast {
        let message = format!("{term} has type `{found}`, and cannot be applied");
        Contrast::of_parts(Diagnostic::error("not-a-function", message), parts)
    }

    /// A diagnostic about an expected part and a found part.
    pub fn of_parts(diagnostic: Diagnostic, [wanted, got]: [&str; 2]) -> Contrast {
        let origins = [format!("`{wanted}` is expected because of this"), format!("`{got}` comes from here")];
        Contrast { diagnostic, origins: Some(origins) }
    }

    /// A variable would equal a type that contains it. Both are given if they are known.
    pub fn infinite(equation: Option<&(String, String)>) -> Contrast {
        let note = equation.map(|(variable, ty)| format!("`{variable}` would have to equal `{ty}`"));
        Contrast { diagnostic: infinite_type().notes(note), origins: None }
    }

    /// A quantified variable would be known outside its scheme.
    pub fn escape(name: &str) -> Contrast {
        let diagnostic =
            Diagnostic::error("less-general", format!("the quantified variable {name} would escape its scheme"))
                .note(format!("{name} stands for every type, so it cannot be the one type of something outside"));
        Contrast { diagnostic, origins: None }
    }

    /// Marks the term at `span`, and the places that its two parts come from. The caller marks the `context`.
    pub fn mark(
        self,
        span: Span,
        [expected, found]: [&str; 2],
        places: [Option<Span>; 2],
        context: Option<Span>,
    ) -> Diagnostic {
        let mut diagnostic =
            self.diagnostic.end_of_details().label(span, format!("expected `{expected}`, found `{found}`"));
        for (place, words) in places.into_iter().zip(self.origins.into_iter().flatten()) {
            let Some(place) = place else { continue };
            // A place that holds the term, or is already marked, would tell nothing new.
            let is_marked = diagnostic.labels.iter().any(|label| label.span == place)
                || context.is_some_and(|context| context.contains(place));
            if !place.contains(span) && !is_marked {
                diagnostic = diagnostic.label(place, words);
            }
        }
        diagnostic
    }
}

/// What to say of a function whose argument at this position, from 1, must have the type `expected`.
pub(crate) fn takes(expected: &str, position: usize) -> String {
    match position {
        1 => format!("this takes `{expected}`"),
        _ => format!("this takes `{expected}` as argument {position}"),
    }
}

pub(crate) fn infinite_type() -> Diagnostic {
    Diagnostic::error("infinite-type", "a type would have to contain itself")
}

pub(crate) fn interrupted() -> Diagnostic {
    Diagnostic::error("interrupted", "stopped before an answer")
}

pub(crate) fn type_too_large(limit: usize, place: Option<Span>) -> Diagnostic {
    Diagnostic::error("type-too-large", format!("the types pass the size limit of {limit} nodes"))
        .label(place, "while typing this")
        .note("the verdict is unknown: this may have a type, but not one that fits")
}

/// The step of a growth chain at a use of `name`.
pub(crate) fn use_step(name: &str, general: &str, instance: &str) -> String {
    format!("{name} has type `{general}`, and is used here at its instance `{instance}`")
}

/// The step of a growth chain at a term whose type gives that of `name`.
pub(crate) fn declaration_step(name: &str, general: &str, instance: &str) -> String {
    format!("this has type `{general}`, and {name} has its instance `{instance}`")
}

/// A growth chain of so many steps, with the first [`MOST_PLACES`] of them.
pub(crate) fn growth(subject: &str, length: usize, shown: Vec<(Span, String)>) -> Diagnostic {
    let mut diagnostic =
        Diagnostic::error("growing-type", format!("the type of {subject} would have to grow for ever"));
    let hidden = length - shown.len();
    for (number, (place, step)) in (1..).zip(shown) {
        diagnostic = diagnostic.label(place, if length > 1 { format!("({number}) {step}") } else { step });
    }
    if hidden > 0 {
        diagnostic = diagnostic.note(format!("the chain has {hidden} more steps"));
    }
    diagnostic.note(
        "an instance is at least as deep as its scheme, and each round of this chain adds a level, so no finite type fits",
    ).end_of_details()
}

/// Where the solver stood when it reached its bound.
pub(crate) struct BoundReached<'a> {
    pub subject: &'a str,
    pub steps: u64,
    /// The places whose inequalities were still waiting.
    pub sites: &'a [Span],
    /// The binder of the subject.
    pub scope: Option<Span>,
    /// How deep the types were after so many steps.
    pub depths: &'a [(u64, u32)],
}

impl BoundReached<'_> {
    /// `definition` is marked if no site is.
    pub fn explain(&self, definition: Option<Span>) -> Diagnostic {
        let BoundReached { subject, steps, sites, scope, depths } = *self;
        let message = format!("the type of {subject} is unknown after {}", count(steps as usize, "step"));
        let mut diagnostic = Diagnostic::error("bound-reached", message);
        if sites.is_empty() {
            diagnostic = diagnostic.label(definition, "");
        }
        for &site in sites.iter().take(MOST_PLACES) {
            diagnostic = diagnostic.label(site, "still being solved");
        }
        if !depths.is_empty() {
            let sample = depths.iter().rev().step_by(depths.len().div_ceil(MOST_PLACES)).rev();
            let sample: Vec<String> = sample.map(|(steps, depth)| format!("{depth} after {steps}")).collect();
            diagnostic = diagnostic.note(format!("the depth of its type, by the steps taken: {}", sample.join(", ")));
        }
        diagnostic
            .label(scope, "the recursive scope")
            .note("typability is undecidable in this system, and the solver found neither a type nor a refutation")
            .note(format!("to go on, raise `--bound`, or annotate {subject} with its type"))
    }
}
