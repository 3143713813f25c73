//! Draws a diagnostic with its source. The renderer sees only an excerpt of the lines that are
//! pointed at, made safe for a terminal and cut to a width that reads.

use std::ops::Range;

use codespan_reporting::diagnostic as drawn;
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::{self, Config, termcolor::Buffer};

use super::{Diagnostic, Label, printable, suspects, visible};
use crate::text::source::{Source, whole_characters};

/// A line longer than this many bytes is shown as windows around its labels.
const LONG_LINE: usize = 200;
const WINDOW_BEFORE: usize = 40;
const WINDOW_AFTER: usize = 80;

/// A line of the excerpt.
struct Row {
    /// Its bytes in the excerpt, and in the source.
    range: Range<usize>,
    original: Range<usize>,
    line: usize,
    /// The column of its first character.
    column: usize,
}

struct Excerpt<'a> {
    source: &'a Source,
    name: String,
    text: String,
    rows: Vec<Row>,
}

/// An excerpt for each file that is pointed at.
struct Excerpts<'a>(Vec<Excerpt<'a>>);

pub(super) fn draw(source: &Source, diagnostic: &Diagnostic, color: bool) -> Vec<u8> {
    let mut excerpts = Excerpts(Vec::new());
    let mut labels: Vec<(usize, &Label)> = diagnostic
        .labels
        .iter()
        .map(|label| (excerpts.number(label.file.as_deref().unwrap_or(source)), label))
        .collect();
    labels.sort_by_key(|&(file, label)| (file, label.span));
    let labels = labels.into_iter().map(|(file, label)| {
        let style = if label.primary { drawn::LabelStyle::Primary } else { drawn::LabelStyle::Secondary };
        let range = whole_characters(&excerpts.0[file].source.text, label.span);
        drawn::Label::new(style, file, excerpts.0[file].include(range)).with_message(printable(&label.message))
    });
    let severity = if diagnostic.is_warning { drawn::Severity::Warning } else { drawn::Severity::Error };
    let place = if diagnostic.labels.is_empty() { format!("{}: ", printable(&source.name)) } else { String::new() };
    let drawing = drawn::Diagnostic::new(severity)
        .with_code(diagnostic.code)
        .with_message(place + &printable(&diagnostic.message))
        .with_labels(labels.collect())
        .with_notes(diagnostic.notes.iter().map(|note| printable(note).into_owned()).collect())
        .with_notes(suspects::notes(source, diagnostic));
    let mut buffer = if color { Buffer::ansi() } else { Buffer::no_color() };
    match term::emit_to_write_style(&mut buffer, &Config::default(), &excerpts, &drawing) {
        Ok(()) => String::from_utf8_lossy(buffer.as_slice())
            .lines()
            .flat_map(|line| [line.trim_end(), "\n"])
            .collect::<String>()
            .into_bytes(),
        Err(_) => format!("error[{}]: {}\n", diagnostic.code, drawing.message).into_bytes(),
    }
}

fn shown(text: &str) -> impl Iterator<Item = char> {
    text.chars().map(|character| if character == '\t' { character } else { visible(character) })
}

impl<'a> Excerpts<'a> {
    /// The number of a file's excerpt, which is added if need be.
    fn number(&mut self, source: &'a Source) -> usize {
        self.0.iter().position(|excerpt| std::ptr::eq(excerpt.source, source)).unwrap_or_else(|| {
            let name = printable(&source.name).into_owned();
            self.0.push(Excerpt { source, name, text: String::new(), rows: Vec::new() });
            self.0.len() - 1
        })
    }
}

impl Excerpt<'_> {
    /// Adds the first line of a span if need be, and gives the span's place in the excerpt.
    /// Spans come in order.
    fn include(&mut self, span: Range<usize>) -> Range<usize> {
        if !self.rows.last().is_some_and(|row| span.start < row.original.end || span.end == row.original.end) {
            self.add_row(span.start);
        }
        let Some(row) = self.rows.last() else { return 0..0 };
        let place = |offset: usize| {
            let before = &self.source.text[row.original.start..offset.clamp(row.original.start, row.original.end)];
            row.range.start + shown(before).map(char::len_utf8).sum::<usize>()
        };
        place(span.start)..place(span.end)
    }

    fn add_row(&mut self, offset: usize) {
        let (source, text) = (self.source, &self.source.text);
        let line = source.position(offset as u32).line;
        let whole = source.line(line);
        let mut original = whole.clone();
        if whole.len() > LONG_LINE {
            let boundary = |at: usize| (0..=at).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0);
            original = boundary(whole.start.max(offset.saturating_sub(WINDOW_BEFORE)))
                ..boundary(whole.end.min(offset + WINDOW_AFTER));
        }
        // The renderer marks a gap where it finds two rows that no label touches.
        if self.rows.last().is_some_and(|row| row.line + 1 < line) {
            (0..2).for_each(|_| self.push_row("", 0..0, "", line));
        }
        let mark = |is_cut: bool| if is_cut { "…" } else { "" };
        self.push_row(mark(original.start > whole.start), original.clone(), mark(original.end < whole.end), line);
    }

    fn push_row(&mut self, before: &str, original: Range<usize>, after: &str, line: usize) {
        self.text.push_str(before);
        let start = self.text.len();
        self.text.extend(shown(&self.source.text[original.clone()]).chain(after.chars()).chain(['\n']));
        let column = self.source.position(original.start as u32).column;
        self.rows.push(Row { range: start..self.text.len(), original, line, column });
    }

    fn row(&self, index: usize) -> Result<&Row, Error> {
        self.rows.get(index).ok_or(Error::LineTooLarge { given: index, max: self.rows.len() })
    }
}

impl<'a> Files<'a> for Excerpts<'a> {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, file: usize) -> Result<&'a str, Error> {
        Ok(&self.0[file].name)
    }

    fn source(&'a self, file: usize) -> Result<&'a str, Error> {
        Ok(&self.0[file].text)
    }

    fn line_index(&'a self, file: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.0[file].rows.partition_point(|row| row.range.end <= offset))
    }

    fn line_number(&'a self, file: usize, index: usize) -> Result<usize, Error> {
        Ok(self.0[file].row(index)?.line)
    }

    fn column_number(&'a self, file: usize, index: usize, offset: usize) -> Result<usize, Error> {
        let row = self.0[file].row(index)?;
        Ok(row.column + self.0[file].text[row.range.start..offset].chars().count())
    }

    fn line_range(&'a self, file: usize, index: usize) -> Result<Range<usize>, Error> {
        let start =
            index.checked_sub(1).map_or(0, |before| self.0[file].rows.get(before).map_or(0, |row| row.range.end));
        Ok(start..self.0[file].row(index)?.range.end)
    }
}
