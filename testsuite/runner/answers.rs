//! Checks a case's answers against `blue infer`, run in this process.

use serde::Deserialize;

use crate::case_file::{Answer, Case};
use crate::mismatch::Mismatch;

/// An answer longer than this is written with one entry a line.
const WIDTH: usize = 100;

/// The part of the JSON report that answers speak of.
#[derive(Deserialize)]
struct Report {
    verdict: String,
    free: Vec<Named>,
    bindings: Vec<Named>,
    r#type: Option<String>,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Deserialize)]
struct Named {
    name: String,
    r#type: String,
}

#[derive(Deserialize)]
struct Diagnostic {
    severity: String,
    code: String,
}

/// The answers of `case` that `blue` does not give.
pub fn check(case: &Case) -> Result<Vec<Mismatch>, String> {
    let mut mismatches = Vec::new();
    for answer in &case.answers {
        // The systems that agree share a line.
        let mut found: Vec<Answer> = Vec::new();
        for system in &answer.systems {
            let entries = infer(case, answer, system)?.entries(answer);
            match found.iter_mut().find(|other| other.entries == entries) {
                Some(other) => other.systems.push(system.clone()),
                None => found.push(Answer { systems: vec![system.clone()], entries, ..answer.clone() }),
            }
        }
        if found.iter().any(|other| other.entries != answer.entries) {
            mismatches.push(Mismatch {
                path: case.path.clone(),
                lines: answer.lines.clone(),
                input: case.program.clone(),
                expected: write(answer),
                found: found.iter().map(write).collect(),
            });
        }
    }
    Ok(mismatches)
}

fn infer(case: &Case, answer: &Answer, system: &str) -> Result<Report, String> {
    let mut args = vec!["blue", "infer", "-", "--format", "json"];
    args.extend(case.options(answer, system));
    let (mut stdout, mut stderr) = (Vec::new(), Vec::new());
    let exit = blue::run(&args, &mut case.program.as_bytes(), &mut stdout, &mut stderr);
    let fault = |message: String| {
        let output = [&stdout, &stderr].map(|bytes| String::from_utf8_lossy(bytes));
        format!("`{}`: {message}\n{}", args.join(" "), output.concat())
    };
    let report: Report = serde_json::from_slice(&stdout).map_err(|error| fault(format!("no JSON report: {error}")))?;
    let consistent = match (report.verdict.as_str(), exit) {
        ("typable", 0) => report.first_error().is_none(),
        ("untypable", 1) | ("invalid", 2) => report.first_error().is_some(),
        ("unknown", 3) => !report.diagnostics.is_empty(),
        _ => false,
    };
    if !consistent {
        return Err(fault(format!("verdict, diagnostics and exit code {exit} disagree")));
    }
    Ok(report)
}

impl Report {
    fn first_error(&self) -> Option<&Diagnostic> {
        self.diagnostics.iter().find(|diagnostic| diagnostic.severity == "error")
    }

    /// The report as an answer. Beside a process, definitions appear only if `expected` has some.
    fn entries(self, expected: &Answer) -> Vec<String> {
        match (self.verdict.as_str(), self.first_error()) {
            ("typable", _) => {}
            // The code keeps a slip in the program from passing for the fault under test.
            ("invalid", Some(error)) => return vec![format!("invalid ({})", error.code)],
            _ => return vec![self.verdict],
        }
        let entry = |kind, named: &Named| format!("{kind} {}: {}", named.name, named.r#type);
        let mut entries: Vec<_> = self.free.iter().map(|name| entry("free", name)).collect();
        if self.r#type.is_none() || expected.entries.iter().any(|it| it.starts_with("def ")) {
            entries.extend(self.bindings.iter().map(|name| entry("def", name)));
        }
        entries.extend(self.r#type);
        if entries.is_empty() {
            entries.push(self.verdict);
        }
        entries
    }
}

fn write(answer: &Answer) -> String {
    let flags: String = answer.flags.iter().map(|flag| format!(" {flag}")).collect();
    let head = answer.systems.join(", ") + &flags;
    let line = format!("{head}: {}", answer.entries.join("; "));
    if line.chars().count() <= WIDTH { line + "\n" } else { format!("{head}:\n  {}\n", answer.entries.join("\n  ")) }
}
