//! Reads a text and checks it, an item at a time.

use blue_typesystems::ocaml::syntax::Item;
use blue_typesystems::ocaml::{Checked, Checker, File};
use bumpalo::Bump;

use super::parse::{self, Reader, Text};
use crate::text::Parsed;

/// Checks `text` as `file`, and shows each item to `visit` once it is checked. A syntax error ends it,
/// and is the only error.
pub(crate) fn check(
    checker: &mut Checker,
    text: &str,
    file: File,
    visit: impl FnMut(&mut Checker, &Item),
) -> Parsed<Checked> {
    check_text(checker, &Text::plain(text), file, visit)
}

/// The same for a text that may have the report's notation.
pub(super) fn check_text(
    checker: &mut Checker,
    &Text { ref text, has_report_notation, .. }: &Text,
    file: File,
    mut visit: impl FnMut(&mut Checker, &Item),
) -> Parsed<Checked> {
    let mut arena = Bump::new();
    checker.start(File { bytes: text.len(), ..file });
    if file.is_interface {
        for item in parse::signature(text, checker.symbols(), &arena)? {
            checker.item(item);
            visit(checker, item);
        }
    } else {
        let mut reader = Reader::new(text);
        reader.reads_report = has_report_notation;
        while let Some(item) = reader.item(checker.symbols(), &arena)? {
            checker.item(&item);
            visit(checker, &item);
            arena.reset();
        }
    }
    Ok(checker.finish())
}
