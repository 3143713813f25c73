//! Reads a signature of the library without the types of its values. A program uses few of them.

use blue_typesystems::ocaml::syntax::{Item, ItemKind, UnreadValue};
use blue_typesystems::text::Symbols;
use bumpalo::Bump;

use super::cursor::Cursor;
use super::recent::RecentWords;
use super::token::Token;
use super::{Parser, scan};
use crate::text::Parsed;

/// Reads a signature in which each `val` and `external` fills the rest of one line.
pub(crate) fn library_signature<'a>(
    text: &'static str,
    symbols: &mut Symbols,
    arena: &'a Bump,
) -> Parsed<&'a [Item<'a>]> {
    let mut recent = RecentWords::new();
    let mut parser = Parser::new(Cursor::new(text), symbols, &mut recent, arena);
    parser.library_text = Some(text);
    parser.file(Parser::signature)
}

impl<'a> Parser<'_, 'a> {
    /// The values that come next in `text`, each as its name and its line.
    pub(super) fn unread_values(&mut self, text: &'static str) -> Parsed<ItemKind<'a>> {
        let mut values = Vec::new();
        while matches!(self.cursor.token, Token::Val | Token::External) {
            let start = self.cursor.advance().start as usize;
            let name = self.value_name()?;
            let end = scan::long_run(text, start, |byte| byte != b'\n');
            values.push(UnreadValue { name, text: &text[start..end] });
            self.cursor = Cursor::at(text, end);
        }
        Ok(ItemKind::Unread(self.keep_all(&values)))
    }
}
