//! What a run came to, as text or JSON.

use serde::Serialize;

use super::{Ending, Rule, RuntimeError, STATE_LIMIT, Status};
use crate::report::json::{self, Located};
use crate::report::{Diagnostic, Report, Verdict, count, printable};
use crate::text::source::Source;
use crate::text::types::write_ml_name;

/// All that `blue run` has to say of one input.
pub(crate) struct RunReport {
    pub status: Status,
    pub steps: u64,
    /// The state where the run stopped, or under `--all` each end state.
    pub endings: Vec<Ending>,
    pub search: Option<Search>,
    /// For ML, the value of each definition that was run.
    pub bindings: Option<Vec<Evaluated>>,
}

/// How `--all` fared.
#[derive(Clone, Copy, Serialize)]
pub(crate) struct Search {
    pub states: usize,
    pub endless: bool,
    pub complete: bool,
}

#[derive(Serialize)]
pub(crate) struct Evaluated {
    /// `None` for an expression or a pattern.
    pub name: Option<String>,
    pub value: String,
}

/// The warnings of inference, and one more if it found no type.
pub(crate) fn warnings(typing: Report) -> Vec<Diagnostic> {
    let rules = typing.rules();
    let (mut warnings, errors): (Vec<_>, Vec<_>) = typing.diagnostics.into_iter().partition(|it| it.is_warning);
    warnings.extend(errors.into_iter().next().map(|error| {
        let has = if typing.verdict == Verdict::Unknown { "has no known type" } else { "has no type" };
        let message = format!("the program {has} in `{rules}`, so it may go wrong");
        Diagnostic { labels: error.labels, ..Diagnostic::warning("no-type", message) }.note(error.message)
    }));
    warnings
}

pub(crate) fn other_system() -> Diagnostic {
    Diagnostic::warning("other-system", "`m` cannot read this program, so it is run with `--system sub`")
}

fn diagnostic(error: &RuntimeError) -> Diagnostic {
    let message = printable(&error.message);
    if error.is_unsupported {
        Diagnostic::error("cannot-run", "running covers only functions, integers and booleans")
            .label(error.span, message)
    } else {
        Diagnostic::error("went-wrong", message).label(error.span, "the run goes wrong here")
    }
}

/// One state of a trace, under the rule that gave it.
pub(crate) fn step_text(step: u64, rule: Option<Rule>, process: &str) -> String {
    let heading = rule.map_or_else(|| "start".to_owned(), |rule| format!("step {step}: {rule}"));
    process.lines().fold(format!("# {heading}\n"), |text, line| text + &printable(line) + "\n")
}

pub(crate) fn step_json(source: &Source, step: u64, rule: Option<Rule>, process: &str) -> String {
    #[derive(Serialize)]
    struct Step<'a> {
        step: u64,
        rule: Option<Rule>,
        process: &'a str,
    }
    json::line(source, Step { step, rule, process })
}

impl RunReport {
    pub fn new(status: Status, steps: u64) -> RunReport {
        RunReport { status, steps, endings: Vec::new(), search: None, bindings: None }
    }

    /// The verdict of inference that has the same exit code.
    pub fn verdict(&self) -> Verdict {
        match self.status {
            Status::Ended => Verdict::Typable,
            Status::Endless | Status::Limit | Status::TooLarge => Verdict::Unknown,
            Status::Wrong => Verdict::Untypable,
            Status::Invalid => Verdict::Invalid,
        }
    }

    /// An error for each place where a run stops short.
    pub fn errors(&self) -> Vec<Diagnostic> {
        let mut errors: Vec<&RuntimeError> = self.endings.iter().filter_map(|ending| ending.error.as_ref()).collect();
        errors.sort_by_key(|error| (error.span, &error.message));
        errors.dedup_by_key(|error| (error.span, error.message.clone()));
        errors.into_iter().map(diagnostic).collect()
    }

    pub fn text(&self) -> String {
        let mut lines: Vec<String> = Vec::new();
        for Evaluated { name, value } in self.bindings.iter().flatten() {
            let mut line = String::from(if name.is_some() { "val " } else { "-" });
            name.iter().for_each(|name| write_ml_name(name, &mut line));
            lines.push(format!("{line} = {value}"));
        }
        for (index, ending) in self.endings.iter().enumerate() {
            let indent = if self.search.is_some() { "  " } else { "" };
            lines.extend(self.search.map(|_| format!("end state {}", index + 1)));
            lines.extend(ending_lines(ending).into_iter().map(|line| format!("{indent}{line}")));
        }
        lines.extend(self.summary());
        lines.iter().map(|line| printable(line) + "\n").collect()
    }

    fn summary(&self) -> Option<String> {
        let steps = count(self.steps as usize, "step");
        let Some(Search { states, endless, complete }) = self.search else {
            return match self.status {
                Status::Ended if self.bindings.is_some() => None,
                Status::Ended => Some(format!("ended after {steps}")),
                Status::Wrong => Some(format!("went wrong after {steps}")),
                Status::Limit | Status::Endless => Some(format!("still running after {steps}; `--steps` allows more")),
                Status::TooLarge => {
                    Some(format!("stopped after {steps}: the state passes the size limit of {} MiB", STATE_LIMIT >> 20))
                }
                Status::Invalid => None,
            };
        };
        let rest = match (endless, complete) {
            (false, true) => "every run ends",
            (true, true) => "some run never ends",
            (false, false) => "the search reached its limit, so there may be more",
            (true, false) => "some run never ends; the search reached its limit, so there may be more",
        };
        Some(format!("{} among {}; {rest}", count(self.endings.len(), "end state"), count(states, "state")))
    }

    pub fn json(&self, source: &Source, diagnostics: &[Diagnostic]) -> String {
        let verdict = match self.status {
            Status::Ended => "ended",
            Status::Endless => "endless",
            Status::Limit | Status::TooLarge => "limit",
            Status::Wrong => "wrong",
            Status::Invalid => "invalid",
        };
        let ends = self.endings.iter().map(|Ending { error, values, waiting, definitions, omitted }| End {
            wrong: wrong(error),
            values,
            waiting,
            definitions,
            omitted: *omitted,
        });
        let (ends, diagnostics) = (ends.collect(), json::located(source, diagnostics));
        let (steps, search, bindings) = (self.steps, self.search, self.bindings.as_deref());
        let size_limit = (self.status == Status::TooLarge).then_some(STATE_LIMIT);
        json::line(source, Ran { verdict, steps, size_limit, ends, search, bindings, diagnostics })
    }
}

fn wrong(error: &Option<RuntimeError>) -> Option<&str> {
    error.as_ref().filter(|error| !error.is_unsupported).map(|error| error.process.as_str())
}

fn ending_lines(ending: &Ending) -> Vec<String> {
    let lists = [("value  ", &ending.values), ("waiting", &ending.waiting), ("where  ", &ending.definitions)];
    let listed = lists.into_iter().flat_map(|(kind, lines)| lines.iter().map(move |line| format!("{kind} {line}")));
    let omitted = (ending.omitted > 0).then(|| format!("and {} more", ending.omitted));
    wrong(&ending.error).map(|process| format!("wrong   {process}")).into_iter().chain(listed).chain(omitted).collect()
}

#[derive(Serialize)]
struct Ran<'a> {
    verdict: &'static str,
    steps: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    size_limit: Option<usize>,
    ends: Vec<End<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    search: Option<Search>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bindings: Option<&'a [Evaluated]>,
    diagnostics: Vec<Located<'a>>,
}

#[derive(Serialize)]
struct End<'a> {
    wrong: Option<&'a str>,
    values: &'a [String],
    waiting: &'a [String],
    definitions: &'a [String],
    omitted: usize,
}
