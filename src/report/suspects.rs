//! The other suspects of an error, and its fix, as notes for a person.

use super::{Diagnostic, Fix, printable, quote_at};
use crate::text::source::Source;

/// How many suspects the text shows besides the primary label.
const MOST_OTHERS: usize = 2;
/// A fix shows at most so many changed lines, and so many characters of each on both sides of the change.
const MOST_LINES: usize = 3;
const MOST_BESIDE: usize = 100;

/// The notes, which are safe for a terminal. That of a fix has several lines.
pub(super) fn notes(source: &Source, diagnostic: &Diagnostic) -> Vec<String> {
    let is_marked = |span| diagnostic.labels.iter().any(|label| label.span == span);
    let others = diagnostic.blame.suspects.iter().filter(|suspect| suspect.is_likely && !is_marked(suspect.span));
    let mut notes = Vec::new();
    for suspect in others.take(MOST_OTHERS) {
        let (place, text) = (source.position(suspect.span.start), quote_at(source, suspect.span));
        notes.push(format!(
            "or the mistake is {text} at {}:{}: {}",
            place.line,
            place.column,
            printable(&suspect.message)
        ));
    }
    notes.extend(diagnostic.blame.fixes.first().map(|fix| changed_lines(source, fix)));
    notes
}

fn changed_lines(source: &Source, fix: &Fix) -> String {
    let [first, last] = [fix.span.start, fix.span.end].map(|offset| source.position(offset).line);
    let range = fix.span.range();
    let before = &source.text[source.line(first).start..range.start];
    let after = &source.text[range.end..source.line(last).end.max(range.end)];
    let shown_before = before.char_indices().rev().nth(MOST_BESIDE).map(|(cut, _)| format!("…{}", &before[cut..]));
    let shown_after = after.char_indices().nth(MOST_BESIDE).map(|(cut, _)| format!("{}…", &after[..cut]));
    let changed =
        [shown_before.as_deref().unwrap_or(before), &fix.replacement, shown_after.as_deref().unwrap_or(after)].concat();

    let mut note = format!("fix: {}", printable(&fix.message));
    let is_changed = |&(number, line): &(usize, &str)| number > last || source.text[source.line(number)] != *line;
    for (number, line) in (first..).zip(changed.lines()).filter(is_changed).take(MOST_LINES) {
        note += &format!("\n{number} │ {}", printable(line.replace('\t', " ").trim()));
    }
    note
}
