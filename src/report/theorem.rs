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

/// A system of ML against its system of Blue.
pub(crate) struct Comparison {
    pub finding: Finding,
    /// The first definition whose schemes differ.
    pub differing: Option<String>,
    pub ml: Side,
    pub blue: Side,
}

/// The test of one input.
pub(crate) struct Check {
    pub finding: Finding,
    comparisons: Vec<Comparison>,
    /// Why nothing was compared.
    reason: Option<String>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Check {
    pub fn of(comparisons: Vec<Comparison>) -> Check {
        let finding = comparisons.iter().map(|comparison| comparison.finding).max().unwrap_or(Finding::Holds);
        Check { finding, comparisons, reason: None, diagnostics: Vec::new() }
    }

    pub fn uncompared(finding: Finding, reason: String) -> Check {
        Check { finding, comparisons: Vec::new(), reason: Some(reason), diagnostics: Vec::new() }
    }

    /// There is no translation: a limit was reached, or the input cannot have one.
    pub fn untranslated(verdict: Verdict, diagnostics: Vec<Diagnostic>) -> Check {
        let finding = if verdict == Verdict::Unknown { Finding::Unknown } else { Finding::Invalid };
        Check { finding, comparisons: Vec::new(), reason: None, diagnostics }
    }
}

/// A line, and under it both typings of each pair that disagrees.
pub(crate) fn text(source: &Source, check: &Check) -> String {
    let details: Vec<String> = check.comparisons.iter().map(summary).chain(check.reason.clone()).collect();
    let details = if details.is_empty() { String::new() } else { format!(" ({})", details.join("; ")) };
    let mut lines = vec![format!("{}: {}{details}", source.name, check.finding.name())];
    for side in check.comparisons.iter().flat_map(|comparison| [&comparison.ml, &comparison.blue]) {
        if let Some(typing) = &side.typing {
            lines.push(format!("  {}: {}", side.system, side.verdict.name()));
            lines.extend(typing.iter().map(|(name, scheme)| format!("    val {name} : {scheme}")));
        }
    }
    lines.iter().map(|line| format!("{}\n", printable(line))).collect()
}

fn summary(Comparison { differing, ml, blue, .. }: &Comparison) -> String {
    let (system, verdict) = (blue.system, blue.verdict.name());
    match (differing, ml.verdict, blue.verdict) {
        (Some(name), ..) => format!("{system}: {} differs", quote(name)),
        (_, Verdict::Unknown, Verdict::Unknown) => format!("{system}: both sides gave up"),
        (_, Verdict::Unknown, _) => format!("{system}: {verdict}, but {} gave up", ml.system),
        (_, direct, Verdict::Unknown) => format!("{system}: gave up, but {} in {}", direct.name(), ml.system),
        (_, direct, engine) if direct == engine => format!("{system}: {verdict}"),
        (_, direct, _) => format!("{system}: {verdict}, but {} in {}", direct.name(), ml.system),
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
    comparisons: Vec<Value>,
    diagnostics: Vec<json::Located<'a>>,
}

pub(crate) fn json(source: &Source, check: &Check) -> String {
    let side = |side: &Side| {
        let binding = |(name, scheme): &(String, String)| json!({ "name": name, "type": scheme });
        let bindings = side.typing.as_ref().map(|typing| typing.iter().map(binding).collect::<Vec<_>>());
        json!({ "system": side.system, "verdict": side.verdict.name(), "bindings": bindings })
    };
    let comparison = |Comparison { finding, differing, ml, blue }: &Comparison| json!({ "theorem": finding.name(), "differing": differing, "ml": side(ml), "blue": side(blue) });
    let body = Checked {
        verdict: check.finding.name(),
        theorem: check.finding.name(),
        reason: check.reason.as_deref(),
        comparisons: check.comparisons.iter().map(comparison).collect(),
        diagnostics: json::located(source, &check.diagnostics),
    };
    json::line(source, body)
}
