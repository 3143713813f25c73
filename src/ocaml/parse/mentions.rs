//! The words of a text that may name other modules, found without parsing it.

use rustc_hash::FxHashMap;

use super::token::Token;
use super::{lexer, scan};

/// Each capitalised word, in order, and whether it is likely to name a module anywhere.
/// Constructors, local modules and the members of modules are among them.
pub(crate) fn mentions(text: &str) -> Vec<(&str, bool)> {
    let (mut at, mut words) = (0, FxHashMap::default());
    while let Some(start) = next_candidate(text, at) {
        let (token, end) = lexer::any_token(text, start);
        if token == Some(Token::Upper) {
            let before = text[..start].trim_ascii_end();
            let is_module = text[end..].starts_with('.') || before.ends_with("open") || before.ends_with("include");
            *words.entry(&text[start..end]).or_default() |= is_module;
        }
        at = end;
    }
    let mut words: Vec<(&str, bool)> = words.into_iter().collect();
    words.sort_unstable();
    words
}

/// The start of the next token that may be a capitalised word, or may hide one as a comment or a literal does.
fn next_candidate(text: &str, start: usize) -> Option<usize> {
    let is_plain = |byte: u8| byte.is_ascii() & !byte.is_ascii_uppercase() & scan::is_prose(byte) & (byte != b'@');
    let end = scan::long_run(text, start, is_plain);
    let before = &text.as_bytes()[start..end];
    Some(match (before.last(), text.as_bytes().get(end)?) {
        (Some(b'('), b'*') | (Some(b'['), b'@') => end - 1,
        (_, b'*' | b'@' | b'"' | b'{') => end,
        _ => end - before.iter().rev().take_while(|&&byte| scan::is_word(byte)).count(),
    })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::super::cursor::Cursor;
    use super::*;

    #[test]
    fn the_words_are_those_of_the_lexer() {
        let pieces = [
            "A",
            "Bc",
            "É",
            "xY",
            "é",
            "x'",
            "'a'",
            "'\"'",
            "'",
            "\"",
            "\\",
            "(*",
            "*)",
            "( * )",
            "{|",
            "|}",
            "{a|",
            "|a}",
            "{",
            "[@a ",
            "]",
            "@ ",
            "0X1 ",
            " ",
            "\n",
            ". ",
            "_",
            "and some words of no interest ",
        ];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let text: String = (0..random.usize(..12)).map(|_| pieces[random.usize(..pieces.len())]).collect();
            let (mut cursor, mut expected) = (Cursor::new(&text), BTreeSet::new());
            while cursor.token != Token::End {
                expected.extend((cursor.token == Token::Upper).then(|| cursor.text()));
                cursor.advance();
            }
            let found: BTreeSet<&str> = mentions(&text).into_iter().map(|(word, _)| word).collect();
            assert_eq!(found, expected, "{text}");
        }
    }
}
