//! Words for subtyping: the answer of `blue subtype`, and what the checkers with subtyping say alike.

use blue_typesystems::blue::term::Program;
use blue_typesystems::notation::Constructor;
use blue_typesystems::subtyping::{Capability, Difference, FormId, Forms, Refutation, Step, TooLarge};
use blue_typesystems::text::{Span, Symbol};
use blue_typesystems::types::Types;
use serde::Serialize;

use super::json::{Located, located};
use super::syntax_errors::END_OF_FILE;
use super::{Diagnostic, Label, Verdict, quote};
use crate::text::source::Source;
use crate::text::types::TypeWriter;
use crate::text::{Language, MOST_MENTIONS};

/// A path shows at most this many steps, the last ones.
const MOST_STEPS: usize = 20;
/// How many nodes of each type a message keeps.
const MESSAGE_NODES: usize = 2_000;

/// Where and how subtyping fails, in words.
#[derive(Serialize)]
pub(crate) struct Divergence {
    pub path: Vec<String>,
    pub sub: String,
    pub sup: String,
    pub reason: String,
}

/// Two types, and whether the first is below the second.
pub(crate) struct Answer {
    pub types: [String; 2],
    pub divergence: Option<Divergence>,
}

impl Answer {
    pub fn decide(program: &Program, forms: &mut Forms, language: Language, sides: [FormId; 2]) -> Answer {
        let refutation = forms.check(sides[0], sides[1]).err();
        Answer::new(program, forms, language, sides, refutation)
    }

    pub fn new(
        program: &Program,
        forms: &Forms,
        language: Language,
        sides: [FormId; 2],
        refutation: Option<Refutation>,
    ) -> Answer {
        let parts = refutation.as_ref().map_or(sides, |refutation| [refutation.sub, refutation.sup]);
        let mut types = Types::new();
        let roots = forms.export(&[sides, parts].concat(), 0, MESSAGE_NODES, &mut types);
        let [sub, sup, below, above] =
            TypeWriter::new(program, &types, language).together([roots[0], roots[1], roots[2], roots[3]]);
        let divergence = refutation.map(|Refutation { path, difference, .. }| {
            let label = |label: Symbol| quote(program.text(label));
            let reason = match difference {
                Difference::Sorts => format!("`{below}` is not a subtype of `{above}`"),
                Difference::MissingLabel(missing) => format!("`{below}` lacks {}, which `{above}` has", label(missing)),
                Difference::ExtraTag(extra) => format!("`{below}` has the tag {}, which `{above}` lacks", label(extra)),
                Difference::MissingCapability(capability) => {
                    format!(
                        "`{below}` lacks the {} capability, which `{above}` has",
                        if capability == Capability::Read { "input" } else { "output" }
                    )
                }
            };
            Divergence {
                path: path.into_iter().map(|step| step_words(program, step)).collect(),
                sub: below,
                sup: above,
                reason,
            }
        });
        Answer { types: [sub, sup], divergence }
    }

    pub fn verdict(&self) -> Verdict {
        if self.divergence.is_none() { Verdict::Typable } else { Verdict::Untypable }
    }

    pub fn text(&self) -> String {
        let [sub, sup] = &self.types;
        match &self.divergence {
            None => format!("yes: {sub} <: {sup}\n"),
            Some(divergence) => format!("no: {}\n", divergence.sentence()),
        }
    }
}

/// One type, cut to a length that reads.
pub(crate) fn brief(program: &Program, forms: &Forms, language: Language, ty: FormId) -> String {
    let mut types = Types::new();
    let roots = forms.export(&[ty], 0, MESSAGE_NODES, &mut types);
    let [text] = TypeWriter::new(program, &types, language).together([roots[0]]);
    text
}

impl Divergence {
    pub fn sentence(&self) -> String {
        let shown = &self.path[self.path.len().saturating_sub(MOST_STEPS)..];
        let way: String = shown.iter().map(|step| format!("in {step}, ")).collect();
        format!("{}{way}{}", if shown.len() < self.path.len() { "…, " } else { "" }, self.reason)
    }
}

fn step_words(program: &Program, step: Step) -> String {
    match step {
        Step::Argument(Constructor::ARROW, 0) => "the parameter".to_owned(),
        Step::Argument(Constructor::ARROW, _) => "the result".to_owned(),
        Step::Argument(Constructor::REPLY, _) => "the reply".to_owned(),
        Step::Argument(Constructor::TUPLE, index) => format!("component {}", index + 1),
        Step::Argument(other, index) => {
            format!("argument {} of {}", index + 1, quote(program.text(program.notation.constructors[other].spelling)))
        }
        Step::Label(label) => quote(program.text(label)),
        Step::Carried => "what the channel carries".to_owned(),
    }
}

#[derive(Serialize)]
pub(crate) struct Decided<'a> {
    verdict: &'static str,
    subtype: Option<bool>,
    difference: Option<&'a Divergence>,
    diagnostics: Vec<Located<'a>>,
}

pub(crate) fn json<'a>(source: &Source, answer: Option<&'a Answer>, diagnostics: &'a [Diagnostic]) -> Decided<'a> {
    let difference = answer.and_then(|answer| answer.divergence.as_ref());
    let subtype = answer.map(|_| difference.is_none());
    let verdict = subtype.map_or("invalid", |holds| if holds { "yes" } else { "no" });
    Decided { verdict, subtype, difference, diagnostics: located(source, diagnostics) }
}

pub(crate) fn too_large(TooLarge(limit): TooLarge) -> Diagnostic {
    Diagnostic::error("type-too-large", format!("the types pass the size limit of {limit} nodes"))
}

pub(crate) fn methods_limit() -> String {
    format!(
        "the squares of the objects' sizes may add up to {MOST_MENTIONS} plus the length of the text: about {} methods in one object",
        MOST_MENTIONS.isqrt()
    )
}

pub(crate) fn too_wide() -> Diagnostic {
    Diagnostic::warning("too-large", "the translation has too many methods for `blue` to read it").note(methods_limit())
}

/// An error in the text of two types, of which the second starts at `second`, as an error in one of them.
pub(crate) fn in_one_type(both: Source, second: usize, mut error: Diagnostic) -> (Source, Diagnostic) {
    let is_in_second = |label: &Label| label.span.start as usize >= second;
    let Some(side) = error.labels.iter().find(|label| label.primary).map(is_in_second) else { return (both, error) };
    let (name, range) = if side { ("second type", second..both.text.len()) } else { ("first type", 0..second - 1) };
    error.labels.retain(|label| is_in_second(label) == side);
    for Label { span, .. } in &mut error.labels {
        *span = Span::of(span.start as usize - range.start..span.end as usize - range.start);
    }
    error.message = error.message.replace(END_OF_FILE, &format!("the end of the {name}"));
    (Source::new(&format!("<{name}>"), both.text[range].to_owned()), error)
}

pub(crate) fn lost_result(place: Span) -> Diagnostic {
    Diagnostic::warning("lost-result", "the result of this is lost")
        .label(place, "it stands on the left of `|`")
        .note("only the rightmost side of `|` gives its result")
}
