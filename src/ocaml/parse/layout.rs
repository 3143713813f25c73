//! What the layout of a text tells of its author's intent.

use blue_typesystems::text::Span;

use super::cursor::Cursor;
use super::token::Token;

/// Whether `body`, a part of a definition, goes on at the left margin where it could have ended.
pub(crate) fn runs_into_next_item(text: &str, body: Span) -> bool {
    use Token::*;
    let mut cursor = Cursor::at(text, body.start as usize);
    // Text that is never indented tells nothing.
    if cursor.starts_line() {
        return false;
    }
    while cursor.token != End && cursor.span.end < body.end {
        let could_end = matches!(cursor.token, Lower | Upper | Number | Character | String | True | False | Semicolon)
            || cursor.token.nesting() < 0;
        cursor.advance();
        if could_end && cursor.starts_line() && cursor.token.starts_expression() {
            return true;
        }
    }
    false
}
