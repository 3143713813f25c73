//! Reports for a program: one line of JSON for each input. Fields are added, and never changed.

use blue_typesystems::engine::watch::Statistics;
use blue_typesystems::text::Span;
use serde::Serialize;

use super::{Diagnostic, Fix, Label, Line, Report, Suspect, Verdict, visible};
use crate::text::source::Source;

const SCHEMA: u32 = 1;
const MOST_SUSPECTS: usize = 5;

#[derive(Serialize)]
struct Document<'a, Body> {
    schema: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    #[serde(flatten)]
    body: Body,
}

#[derive(Serialize)]
pub(crate) struct Inferred<'a> {
    system: String,
    verdict: &'static str,
    free: Vec<Named<'a>>,
    bindings: Vec<Named<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    externals: Vec<Named<'a>>,
    r#type: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    assumes: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    signature: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    judgement: Option<Judgement<'a>>,
    diagnostics: Vec<Located<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stats: Option<Stats>,
}

#[derive(Serialize)]
struct Judgement<'a> {
    /// `None` if the verdict is `unknown`.
    derivable: Option<bool>,
    claimed: &'a str,
    principal: Option<&'a str>,
}

impl Inferred<'_> {
    pub fn with_statistics(self, statistics: Option<Statistics>) -> Self {
        Inferred { stats: statistics.map(Stats::from), ..self }
    }
}

#[derive(Serialize)]
pub(crate) struct Stats {
    inequalities: u64,
    steps: u64,
    nodes: usize,
    depth: u32,
}

impl From<Statistics> for Stats {
    fn from(Statistics { inequalities, steps, nodes, depth }: Statistics) -> Stats {
        Stats { inequalities, steps, nodes, depth }
    }
}

#[derive(Serialize)]
struct Named<'a> {
    name: &'a str,
    r#type: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    assumes: Option<&'a str>,
}

#[derive(Serialize)]
pub(crate) struct Located<'a> {
    severity: &'static str,
    code: &'static str,
    message: &'a str,
    notes: &'a [String],
    labels: Vec<Place<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    suspects: Vec<Place<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fixes: Vec<Replacement<'a>>,
}

#[derive(Serialize)]
struct Place<'a> {
    primary: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    #[serde(flatten)]
    extent: Extent,
    message: &'a str,
}

#[derive(Serialize)]
struct Replacement<'a> {
    #[serde(flatten)]
    extent: Extent,
    replacement: &'a str,
    message: &'a str,
}

#[derive(Serialize)]
struct Extent {
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

impl Extent {
    fn of(source: &Source, span: Span) -> Extent {
        let (start, end) = (source.position(span.start), source.position(span.end));
        Extent { line: start.line, column: start.column, end_line: end.line, end_column: end.column }
    }
}

/// All the suspects of an error with their features, from which the model is fitted.
#[derive(Serialize)]
pub(crate) struct Examples {
    /// The name of each feature, and whether it is a category.
    features: Vec<(String, bool)>,
    suspects: Vec<(Extent, Vec<u8>)>,
}

/// The examples that the first error of a report gives.
pub(crate) fn examples(source: &Source, report: &Report) -> Examples {
    let suspects = report.diagnostics.iter().find(|it| !it.is_warning).map_or(&[][..], |error| &error.blame.suspects);
    let names = suspects.iter().take(1).flat_map(|suspect| &suspect.features);
    let example =
        |it: &Suspect| (Extent::of(source, it.span), it.features.iter().map(|feature| feature.value).collect());
    Examples {
        features: names
            .map(|feature| (format!("{}: {}", feature.subject, feature.name), feature.is_category))
            .collect(),
        suspects: suspects.iter().map(example).collect(),
    }
}

/// The line for one input: the schema and the file, then the fields of `body`.
pub(crate) fn line(source: &Source, body: impl Serialize) -> String {
    encode(&Document { schema: SCHEMA, file: Some(&source.name), body })
}

/// The line of a subcommand that reads no input.
pub(crate) fn line_without_file(body: impl Serialize) -> String {
    encode(&Document { schema: SCHEMA, file: None, body })
}

fn encode(document: &impl Serialize) -> String {
    let text = serde_json::to_string(document).unwrap_or_default();
    // JSON must escape the C0 controls only; a terminal obeys more than those.
    let mut safe = String::with_capacity(text.len() + 1);
    for character in text.chars() {
        if visible(character) == character {
            safe.push(character);
        } else {
            safe.push_str(&format!("\\u{:04x}", u32::from(character)));
        }
    }
    safe + "\n"
}

pub(crate) fn inferred<'a>(source: &Source, report: &'a Report) -> Inferred<'a> {
    let named = |line: &'a Line| Named { name: &line.name, r#type: &line.ty, assumes: line.assumes.as_deref() };
    Inferred {
        system: report.rules(),
        verdict: report.verdict.name(),
        free: report.free.iter().map(named).collect(),
        bindings: report.definitions.iter().filter(|line| line.primitive.is_none()).map(named).collect(),
        externals: report.definitions.iter().filter(|line| line.primitive.is_some()).map(named).collect(),
        r#type: report.process.as_ref().map(|line| line.ty.as_str()),
        assumes: report.process.as_ref().and_then(|line| line.assumes.as_deref()),
        signature: report.signature.as_deref(),
        judgement: report.judgement.as_ref().map(|judged| Judgement {
            derivable: (report.verdict != Verdict::Unknown).then_some(report.verdict == Verdict::Typable),
            claimed: &judged.claimed,
            principal: judged.principal.as_deref(),
        }),
        diagnostics: located(source, &report.diagnostics),
        stats: None,
    }
}

pub(crate) fn located<'a>(source: &Source, diagnostics: &'a [Diagnostic]) -> Vec<Located<'a>> {
    let label = |label: &'a Label| Place {
        primary: label.primary,
        file: label.file.as_ref().map(|file| file.name.as_str()),
        extent: Extent::of(label.file.as_deref().unwrap_or(source), label.span),
        message: &label.message,
    };
    let suspect = |(rank, suspect): (usize, &'a Suspect)| Place {
        primary: rank == 0,
        file: None,
        extent: Extent::of(source, suspect.span),
        message: &suspect.message,
    };
    let fix = |fix: &'a Fix| Replacement {
        extent: Extent::of(source, fix.span),
        replacement: &fix.replacement,
        message: &fix.message,
    };
    let locate = |diagnostic: &'a Diagnostic| Located {
        severity: if diagnostic.is_warning { "warning" } else { "error" },
        code: diagnostic.code,
        message: &diagnostic.message,
        notes: &diagnostic.notes,
        labels: diagnostic.labels.iter().map(label).collect(),
        suspects: diagnostic.blame.suspects.iter().take(MOST_SUSPECTS).enumerate().map(suspect).collect(),
        fixes: diagnostic.blame.fixes.iter().map(fix).collect(),
    };
    diagnostics.iter().map(locate).collect()
}
