//! The words of a text that may name other modules, found without parsing it.

use rustc_hash::FxHashMap;

use super::cursor::Cursor;
use super::token::Token;

/// Each capitalised word, in order, and whether it names a module anywhere for certain.
/// Constructors, local modules and the members of modules are among them.
pub(crate) fn mentions(text: &str) -> Vec<(&str, bool)> {
    let (mut cursor, mut before, mut words) = (Cursor::new(text), Token::End, FxHashMap::default());
    while cursor.token != Token::End {
        let token = cursor.token;
        let span = cursor.advance();
        if token == Token::Upper {
            let is_module = cursor.token == Token::Dot || matches!(before, Token::Open | Token::Include);
            *words.entry(&text[span.range()]).or_default() |= is_module;
        }
        before = token;
    }
    let mut words: Vec<(&str, bool)> = words.into_iter().collect();
    words.sort_unstable();
    words
}
