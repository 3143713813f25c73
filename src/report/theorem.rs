//! What `blue translate --check` says, as text or JSON.

use serde::Serialize;
use serde_json::{Value, json};

use super::{Diagnostic, Verdict, count, json, printable, quote};
use crate::text::source::Source;

/// What became of the theorem. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Finding {
    Holds,
    /// A side gave up.
    Unknown,
    Fails,
    Invalid,
}

impl Finding {
    fn name(self) -> &'static str {
        match self {
            Finding::Holds => "holds",
            Finding::Unknown => "unknown",
            Finding::Fails => "fails",
            Finding::Invalid => "invalid",
        }
    }

    /// The verdict that has its exit code.
    pub fn verdict(self) -> Verdict {
        match self {
            Finding::Holds => Verdict::Typable,
            Finding::Unknown => Verdict::Unknown,
            Finding::Fails => Verdict::Untypable,
            Finding::Invalid => Verdict::Invalid,
        }
    }
}

/// The answer of one system.
pub(crate) struct Side {
    pub system: &'static str,
    pub verdict: Verdict,
    /// Names and schemes, kept only where the theorem fails.
    pub typing: Option<Vec<(String, String)>>,
}

/// A system of ML against its system of Blue, and against the checker in that system.
pub(crate) struct Comparison {
    pub finding: Finding,
    /// The first definition whose schemes differ.
    pub differing: Option<String>,
    pub ml: Side,
    pub blue: Side,
    pub checker: Side,
}

/// How many definitions of an ML program were compared, and how many were assumed.
#[derive(Clone, Copy, Serialize)]
pub(crate) struct Counts {
    pub compared: usize,
    pub assumed: usize,
}

/// The test of one input.
pub(crate) struct Check {
    pub finding: Finding,
    comparisons: Vec<Comparison>,
    /// Why something was not compared.
    reason: Option<String>,
    pub counts: Option<Counts>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Check {
    pub fn of(comparisons: Vec<Comparison>) -> Check {
        let finding = comparisons.iter().map(|comparison| comparison.finding).max().unwrap_or(Finding::Holds);
        Check { finding, comparisons, reason: None, counts: None, diagnostics: Vec::new() }
    }

    pub fn uncompared(finding: Finding, reason: String) -> Check {
        Check { finding, comparisons: Vec::new(), reason: Some(reason), counts: None, diagnostics: Vec::new() }
    }

    /// Both tests as one.
    pub fn and(mut self, other: Check) -> Check {
        self.comparisons.extend(other.comparisons);
        Check { finding: self.finding.max(other.finding), reason: self.reason.or(other.reason), ..self }
    }

    /// There is no translation: a limit was reached, or the input cannot have one.
    pub fn untranslated(verdict: Verdict, diagnostics: Vec<Diagnostic>) -> Check {
        let finding = if verdict == Verdict::Unknown { Finding::Unknown } else { Finding::Invalid };
        Check { finding, comparisons: Vec::new(), reason: None, counts: None, diagnostics }
    }
}

/// A line, and under it the typings of each pair that disagrees.
pub(crate) fn text(source: &Source, check: &Check) -> String {
    let mut details: Vec<String> = check.comparisons.iter().map(summary).chain(check.reason.clone()).collect();
    if let Some(Counts { compared, assumed: assumed @ 1.. }) = check.counts {
        details.push(format!("{} compared, {assumed} assumed", count(compared, "definition")));
    }
    let details = if details.is_empty() { String::new() } else { format!(" ({})", details.join("; ")) };
    let mut lines = vec![format!("{}: {}{details}", source.name, check.finding.name())];
    for side in check.comparisons.iter().flat_map(|comparison| [&comparison.ml, &comparison.blue, &comparison.checker])
    {
        if let Some(typing) = &side.typing {
            lines.push(format!("  {}: {}", side.system, side.verdict.name()));
            lines.extend(typing.iter().map(|(name, scheme)| format!("    val {name} : {scheme}")));
        }
    }
    lines.iter().map(|line| format!("{}\n", printable(line))).collect()
}

fn summary(Comparison { differing, ml, blue, checker, .. }: &Comparison) -> String {
    let (system, verdict) = (blue.system, blue.verdict.name());
    let sides = match (differing, ml.verdict, blue.verdict) {
        (Some(name), ..) => format!("{system}: {} differs", quote(name)),
        (_, Verdict::Unknown, Verdict::Unknown) => format!("{system}: both sides gave up"),
        (_, Verdict::Unknown, _) => format!("{system}: {verdict}, but {} gave up", ml.system),
        (_, direct, Verdict::Unknown) => format!("{system}: gave up, but {} in {}", direct.name(), ml.system),
        (_, direct, engine) if direct == engine => format!("{system}: {verdict}"),
        (_, direct, _) => format!("{system}: {verdict}, but {} in {}", direct.name(), ml.system),
    };
    match checker.verdict {
        verdict if verdict == blue.verdict => sides,
        Verdict::Unknown => format!("{sides}, and the checker gave up"),
        verdict => format!("{sides}, and {} in the checker", verdict.name()),
    }
}

/// The last line.
pub(crate) fn total(findings: &[Finding]) -> String {
    let [holds, fails, unknown, invalid] = [Finding::Holds, Finding::Fails, Finding::Unknown, Finding::Invalid]
        .map(|wanted| findings.iter().filter(|&&finding| finding == wanted).count());
    format!(
        "{}: holds {holds}, fails {fails}, unknown {unknown}, invalid {invalid}\n",
        count(findings.len(), "program")
    )
}

#[derive(Serialize)]
struct Checked<'a> {
    /// The same as `theorem`, under the name that every subcommand has.
    verdict: &'static str,
    theorem: &'static str,
    reason: Option<&'a str>,
    #[serde(flatten)]
    counts: Option<Counts>,
    comparisons: Vec<Value>,
    diagnostics: Vec<json::Located<'a>>,
}

pub(crate) fn json(source: &Source, check: &Check) -> String {
    let side = |side: &Side| {
        let binding = |(name, scheme): &(String, String)| json!({ "name": name, "type": scheme });
        let bindings = side.typing.as_ref().map(|typing| typing.iter().map(binding).collect::<Vec<_>>());
        json!({ "system": side.system, "verdict": side.verdict.name(), "bindings": bindings })
    };
    let comparison = |Comparison { finding, differing, ml, blue, checker }: &Comparison| {
        let [ml, blue, checker] = [ml, blue, checker].map(side);
        json!({ "theorem": finding.name(), "differing": differing, "ml": ml, "blue": blue, "checker": checker })
    };
    let body = Checked {
        verdict: check.finding.name(),
        theorem: check.finding.name(),
        reason: check.reason.as_deref(),
        counts: check.counts,
        comparisons: check.comparisons.iter().map(comparison).collect(),
        diagnostics: json::located(source, &check.diagnostics),
    };
    json::line(source, body)
}
