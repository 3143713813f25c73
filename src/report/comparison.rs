//! A comparison of the systems, as a table and as JSON.

use blue_typesystems::System;
use serde::Serialize;
use textwrap::core::display_width;

use super::json::{self, Located};
use super::{Diagnostic, Verdict, count, printable};
use crate::text::Language;
use crate::text::source::Source;
use crate::text::types::{write_ml_name, write_name};

/// A longer name has a line of its own.
const NAME_WIDTH: usize = 24;
/// A cell this wide always stays in its column.
const NARROW_CELL: usize = 11;
const GAP: &str = "  ";
/// How many reasons one system shows.
const MOST_REASONS: usize = 50;

/// What a line of an answer gives the type of.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Free,
    Definition,
    Process,
}

/// What one system says of one subject.
pub(crate) enum Cell {
    Typed {
        ty: String,
        /// Whether it is strictly more general than in the system before.
        is_more_general: bool,
        /// A failed name that was taken to have any type.
        assumes: Option<String>,
    },
    Failed(Verdict),
    /// A failure elsewhere leaves it without a type.
    Missing,
}

pub(crate) struct Row {
    pub name: String,
    pub kind: Kind,
    /// One for each column.
    pub cells: Vec<Cell>,
}

pub(crate) struct Column {
    pub system: System,
    pub verdict: Verdict,
    pub reasons: Vec<Diagnostic>,
}

pub(crate) struct Comparison {
    pub language: Language,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
}

impl Comparison {
    /// The verdict of the strongest system that applies.
    pub fn verdict(&self) -> Verdict {
        let mut verdicts = self.columns.iter().map(|column| column.verdict);
        verdicts.rfind(|&verdict| verdict != Verdict::Invalid).unwrap_or(Verdict::Invalid)
    }
}

/// The table, fitted to `width`, then the reasons. `place` says where an offset of the source is.
pub(crate) fn table(comparison: &Comparison, width: usize, place: impl Fn(u32) -> String) -> String {
    let columns = &comparison.columns;
    let heading = (String::new(), columns.iter().map(|column| format!("  {}", column.system.name())).collect());
    let verdicts = ("verdict".into(), columns.iter().map(|column| format!("  {}", column.verdict.name())).collect());
    let body = comparison.rows.iter().map(|row| (name(comparison.language, row), cells(row)));
    let rows: Vec<(String, Vec<String>)> = [heading].into_iter().chain(body).chain([verdicts]).collect();

    let names = rows.iter().map(|row| display_width(&row.0)).filter(|&name| name <= NAME_WIDTH).max().unwrap_or(0);
    let widths = fit(&rows, columns.len(), width.saturating_sub(names + columns.len() * GAP.len()));
    let mut out = String::new();
    for (index, (name, cells)) in rows.iter().enumerate() {
        if index + 1 == rows.len() {
            out.extend(["─".repeat(names + widths.iter().map(|width| width + GAP.len()).sum::<usize>()), "\n".into()]);
        }
        let is_long = display_width(name) > names;
        out.extend(is_long.then(|| format!("{name}\n")));
        let (mut line, mut below) = (padded(if is_long { "" } else { name }, names), String::new());
        for ((cell, &room), column) in cells.iter().zip(&widths).zip(columns) {
            line.push_str(GAP);
            if display_width(cell) <= room {
                line.push_str(&padded(cell, room));
            } else {
                let (mark, ty) = cell.split_at(2);
                line.push_str(&padded(&format!("{mark}below"), room));
                below.push_str(&wrapped(&format!("    {:10}", format!("{}:", column.system.name())), ty, width));
            }
        }
        out.extend([line.trim_end(), "\n", &below]);
    }
    let remarks = legend(&rows) + &reasons(comparison, place);
    if remarks.is_empty() { out } else { out + "\n" + &remarks }
}

fn name(language: Language, row: &Row) -> String {
    let mut out = String::new();
    match (row.kind, language) {
        (Kind::Process, _) => out.push('-'),
        (_, Language::Ml) => write_ml_name(&row.name, &mut out),
        _ => write_name(&row.name, &mut out),
    }
    out + if row.kind == Kind::Free { " (free)" } else { "" }
}

/// Each cell starts with two bytes for its mark.
fn cells(row: &Row) -> Vec<String> {
    let mut before = None;
    let cell = |cell: &Cell| match cell {
        Cell::Typed { ty, is_more_general, assumes } => {
            let assumption = assumes.as_ref().map(|failed| format!(" (assuming {})", printable(failed)));
            let text = ty.clone() + &assumption.unwrap_or_default();
            match (is_more_general, before.replace(text.clone())) {
                (true, _) => format!("< {text}"),
                (false, Some(same)) if same == text => "  same".to_owned(),
                (false, _) => format!("  {text}"),
            }
        }
        Cell::Failed(verdict) => {
            before = None;
            format!("  {}", verdict.name())
        }
        Cell::Missing => {
            before = None;
            "  -".to_owned()
        }
    };
    row.cells.iter().map(cell).collect()
}

/// The widths of the columns. The widest cells are left out until the rest fit in `room`.
fn fit(rows: &[(String, Vec<String>)], columns: usize, room: usize) -> Vec<usize> {
    let column = |index: usize| {
        let mut widths: Vec<usize> = rows.iter().map(|row| display_width(&row.1[index])).collect();
        widths.sort_unstable();
        widths
    };
    let mut candidates: Vec<Vec<usize>> = (0..columns).map(column).collect();
    let widest = |column: &Vec<usize>| column.last().copied().unwrap_or(0);
    while candidates.iter().map(widest).sum::<usize>() > room {
        match candidates.iter_mut().max_by_key(|column| widest(column)) {
            Some(column) if widest(column) > NARROW_CELL => _ = column.pop(),
            _ => break,
        }
    }
    candidates.iter().map(widest).collect()
}

fn padded(text: &str, width: usize) -> String {
    text.to_owned() + &" ".repeat(width.saturating_sub(display_width(text)))
}

fn wrapped(label: &str, text: &str, width: usize) -> String {
    let indent = " ".repeat(label.len());
    let options = textwrap::Options::new(width).initial_indent(label).subsequent_indent(&indent);
    textwrap::fill(text, options.break_words(false).word_splitter(textwrap::WordSplitter::NoHyphenation)) + "\n"
}

fn legend(rows: &[(String, Vec<String>)]) -> String {
    let is_marked = rows.iter().flat_map(|row| &row.1).any(|cell| cell.starts_with('<'));
    if is_marked { "< more general than in the system before\n" } else { "" }.to_owned()
}

/// A line for each failure. The systems that fail alike share one.
fn reasons(comparison: &Comparison, place: impl Fn(u32) -> String) -> String {
    let mut lines: Vec<(Vec<&str>, String)> = Vec::new();
    for column in &comparison.columns {
        let reason = |reason: &Diagnostic| {
            let invalid = if column.verdict == Verdict::Invalid { "invalid: " } else { "" };
            let place = reason.place().map(|span| place(span.start) + ": ").unwrap_or_default();
            format!("{place}{invalid}{}", reason.message)
        };
        let hidden = column.reasons.len().saturating_sub(MOST_REASONS);
        let more = (hidden > 0).then(|| count(hidden, "more failure"));
        for text in column.reasons.iter().take(MOST_REASONS).map(reason).chain(more) {
            match lines.iter_mut().find(|line| line.1 == text) {
                Some((systems, _)) => systems.push(column.system.name()),
                None => lines.push((vec![column.system.name()], text)),
            }
        }
    }
    lines.into_iter().map(|(systems, text)| format!("{}: {}\n", systems.join(", "), printable(&text))).collect()
}

#[derive(Serialize)]
struct Document<'a> {
    verdict: &'static str,
    systems: Vec<Outcome<'a>>,
    rows: Vec<Named<'a>>,
    diagnostics: Vec<Located<'a>>,
}

#[derive(Serialize)]
struct Outcome<'a> {
    system: &'static str,
    verdict: &'static str,
    diagnostics: Vec<Located<'a>>,
}

#[derive(Serialize)]
struct Named<'a> {
    name: &'a str,
    kind: &'static str,
    types: Vec<Typed<'a>>,
}

#[derive(Serialize)]
struct Typed<'a> {
    system: &'static str,
    r#type: Option<&'a str>,
    more_general: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    assumes: Option<&'a str>,
}

/// The line of JSON. The `diagnostics` are those that do not depend on the system.
pub(crate) fn json(source: &Source, comparison: &Comparison, diagnostics: &[Diagnostic]) -> String {
    let systems = comparison.columns.iter().map(|column| Outcome {
        system: column.system.name(),
        verdict: column.verdict.name(),
        diagnostics: json::located(source, &column.reasons),
    });
    let rows = comparison.rows.iter().map(|row| {
        let types =
            row.cells.iter().zip(&comparison.columns).map(|(cell, column)| match (cell, column.system.name()) {
                (Cell::Typed { ty, is_more_general, assumes }, system) => {
                    Typed { system, r#type: Some(ty), more_general: *is_more_general, assumes: assumes.as_deref() }
                }
                (_, system) => Typed { system, r#type: None, more_general: false, assumes: None },
            });
        let kind = match row.kind {
            Kind::Free => "free",
            Kind::Definition => "definition",
            Kind::Process => "process",
        };
        Named { name: &row.name, kind, types: types.collect() }
    });
    let (verdict, diagnostics) = (comparison.verdict().name(), json::located(source, diagnostics));
    json::line(source, Document { verdict, systems: systems.collect(), rows: rows.collect(), diagnostics })
}
