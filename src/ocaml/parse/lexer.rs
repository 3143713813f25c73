//! From bytes to tokens. It is written out, with a short way for the commonest tokens, for speed.

use super::keywords;
use super::scan::{self, is_word, run};
use super::token::Token;

/// The bytes from the start of a token on. Within a window of a fixed size no index needs a check.
pub(super) type Window = [u8; 32];

/// The first token of a window and its length, if it is of the commonest kinds. It agrees with `any_token`.
#[inline(always)]
pub(super) fn common_token(window: &Window) -> Option<(Token, usize)> {
    let [first, second, third, ..] = *window;
    if first.is_ascii_lowercase() {
        if !is_word(second) && second.is_ascii() {
            return Some((Token::Lower, 1));
        }
        let length = ascii_word_length(window)?;
        let token = keywords::of_short_word(*window.first_chunk()?, length)?;
        let may_be_binding_operator = window[length] != b' ' && matches!(token, Token::Let | Token::And);
        return if may_be_binding_operator { None } else { Some((token, length)) };
    }
    Some(match first {
        b'A'..=b'Z' => (Token::Upper, ascii_word_length(window)?),
        b'(' if second != b'*' => (Token::OpenParen, 1),
        b')' => (Token::CloseParen, 1),
        b',' => (Token::Comma, 1),
        b']' => (Token::CloseBracket, 1),
        b';' if second != b';' => (Token::Semicolon, 1),
        b':' if second == b':' => (Token::Cons, 2),
        b'=' if second <= b' ' => (Token::Equal, 1),
        b'_' if !is_word(second) && second.is_ascii() => (Token::Underscore, 1),
        b'[' if is_word(second) || matches!(second, b' ' | b']') => (Token::OpenBracket, 1),
        b'{' if second == b' ' => (Token::OpenBrace, 1),
        b'}' => (Token::CloseBrace, 1),
        b'.' if is_word(second) => (Token::Dot, 1),
        b':' if second == b' ' => (Token::Colon, 1),
        b'*' if second == b' ' => (Token::Star, 1),
        b'+' | b'-' if second == b' ' => (Token::Sign, 1),
        b'0'..=b'9' if matches!(second, b' ' | b')' | b',' | b';' | b'\n') => (Token::Number, 1),
        b'|' if second == b' ' => (Token::Bar, 1),
        b'-' if second == b'>' && third <= b' ' => (Token::Arrow, 2),
        _ => return None,
    })
}

/// The length of the word that starts a window, unless it may go on past the window or with an accented letter.
#[inline(always)]
fn ascii_word_length(window: &Window) -> Option<usize> {
    let length = (1..window.len()).find(|&position| !is_word(window[position]))?;
    window[length].is_ascii().then_some(length)
}

/// The token at `start`, or `None` for text to skip, and its end.
#[inline(always)]
pub(super) fn any_token(text: &str, start: usize) -> (Option<Token>, usize) {
    let sized = |token, length| (token, start + length);
    let measured = |end: Option<usize>, found, otherwise| end.map_or((otherwise, start + 1), |end| (found, end));
    let skipped = |otherwise, length| match scan::blanks(text, start) {
        end if end > start => (None, end),
        _ => (Some(otherwise), start + length),
    };
    let (token, end) = match text.as_bytes()[start..] {
        [] => sized(Token::End, 0),
        [b' ' | b'\t' | b'\r' | b'\n', ..] => return (None, start + 1),
        [b'a'..=b'z' | b'_', ..] => small_word(text, start),
        [b'A'..=b'Z', ..] => (Token::Upper, word_end(text, start)),
        [b'(', b'*', ..] => return skipped(Token::EndlessComment, 2),
        [b'(', ..] => sized(Token::OpenParen, 1),
        [b')', ..] => sized(Token::CloseParen, 1),
        [b']', ..] => sized(Token::CloseBracket, 1),
        [b'}', ..] => sized(Token::CloseBrace, 1),
        [b',', ..] => sized(Token::Comma, 1),
        [b';', b';', ..] => sized(Token::Separator, 2),
        [b';', ..] => sized(Token::Semicolon, 1),
        [b'[', b'@', ..] => return skipped(Token::EndlessAttribute, 2),
        [b'[', b'|', ..] => sized(Token::OpenArray, 2),
        [b'[', b'<', ..] => sized(Token::OpenAtMost, 2),
        [b'[', b'>', ..] => sized(Token::OpenAtLeast, 2),
        [b'[' | b'{', b'%', ..] => sized(Token::Extension, 2),
        [b'[', ..] => sized(Token::OpenBracket, 1),
        [b'|', b']', ..] => sized(Token::CloseArray, 2),
        [b'{', b'<', ..] => sized(Token::OpenObject, 2),
        [b'{', ..] if scan::delimiter(text, start).is_none() => sized(Token::OpenBrace, 1),
        [b'{', ..] => measured(scan::quoted_string(text, start), Token::String, Token::EndlessString),
        [b'"', ..] => measured(scan::string(text, start), Token::String, Token::EndlessString),
        [b'\'', ..] => measured(scan::character(text, start), Token::Character, Token::Quote),
        [b'0'..=b'9', ..] => measured(scan::number(text, start), Token::Number, Token::Invalid),
        [b'`', ..] => sized(Token::Backquote, 1),
        [b':', b':', ..] => sized(Token::Cons, 2),
        [b':', b'=', ..] => sized(Token::Assign, 2),
        [b':', b'>', ..] => sized(Token::Coerce, 2),
        [b':', ..] => sized(Token::Colon, 1),
        [b'.', b'.', ..] => sized(Token::DotDot, 2),
        [b'.', second, ..] if may_follow_dot(second) => (Token::DotOperator, run(text, start, is_symbol)),
        [b'.', ..] => sized(Token::Dot, 1),
        [first @ (b'!' | b'~' | b'?' | b'#'), ..] => {
            let end = run(text, start, |byte| is_symbol(byte) || byte == b'#');
            match text.as_bytes()[start..end] {
                [b'!', b'='] => (Token::Comparison, end),
                [b'#'] => return skipped(Token::Hash, 1),
                [b'~'] => label_end(text, end).map_or((Token::Tilde, end), |end| (Token::Label, end)),
                [b'?'] => label_end(text, end).map_or((Token::Question, end), |end| (Token::OptionalLabel, end)),
                _ => (if first == b'#' { Token::HashOperator } else { Token::Prefix }, end),
            }
        }
        [first, ..] if is_symbol(first) => {
            let end = run(text, start + 1, is_symbol);
            (infix(&text.as_bytes()[start..end]), end)
        }
        _ => match small_name_end(text, start) {
            Some(end) => (Token::Lower, end),
            None if text[start..].starts_with(is_accented_capital) => (Token::Upper, word_end(text, start)),
            None => return skipped(Token::Invalid, text[start..].chars().next().map_or(0, char::len_utf8)),
        },
    };
    (Some(token), end)
}

/// An infix operator's first characters give its precedence.
fn infix(operator: &[u8]) -> Token {
    match operator {
        b"->" => Token::Arrow,
        b"<-" => Token::BackArrow,
        b"|" => Token::Bar,
        b"=" => Token::Equal,
        b"*" => Token::Star,
        b"+" | b"-" | b"+." | b"-." => Token::Sign,
        b"&" | b"&&" => Token::Conjunction,
        b"||" => Token::Disjunction,
        [b'*', b'*', ..] => Token::Power,
        [b'*' | b'/' | b'%', ..] => Token::Product,
        [b'+' | b'-', ..] => Token::Sum,
        [b'@' | b'^', ..] => Token::Append,
        _ => Token::Comparison,
    }
}

fn is_symbol(byte: u8) -> bool {
    may_follow_dot(byte) || matches!(byte, b'.' | b'<' | b'~')
}

fn may_follow_dot(byte: u8) -> bool {
    matches!(
        byte,
        b'!' | b'$' | b'%' | b'&' | b'*' | b'+' | b'-' | b'/' | b':' | b'=' | b'>' | b'?' | b'@' | b'^' | b'|'
    )
}

/// The letters past ASCII are those of Latin-9, and the capital of `ß`.
fn is_accented_capital(letter: char) -> bool {
    matches!(letter, 'À'..='Ö' | 'Ø'..='Þ' | 'Š' | 'Ž' | 'Œ' | 'Ÿ' | 'ẞ')
}

fn is_accented_small(letter: char) -> bool {
    matches!(letter, 'ß'..='ö' | 'ø'..='ÿ' | 'š' | 'ž' | 'œ')
}

/// The end of the word that goes on at `start`.
fn word_end(text: &str, start: usize) -> usize {
    let mut end = start;
    while let Some(&byte) = text.as_bytes().get(end) {
        if !is_word(byte) {
            return if byte.is_ascii() { end } else { accented_word_end(text, end) };
        }
        end += 1;
    }
    end
}

#[cold]
fn accented_word_end(text: &str, start: usize) -> usize {
    let goes_on =
        |next: char| u8::try_from(next).is_ok_and(is_word) || is_accented_small(next) || is_accented_capital(next);
    text.len() - text[start..].trim_start_matches(goes_on).len()
}

/// The end of `x` or `\#x`, if that is what stands at `start`.
fn small_name_end(text: &str, start: usize) -> Option<usize> {
    let name = text[start..].strip_prefix("\\#").unwrap_or(&text[start..]);
    let is_small = |first: char| first.is_ascii_lowercase() || first == '_' || is_accented_small(first);
    name.starts_with(is_small).then(|| word_end(text, text.len() - name.len()))
}

/// The end of the `l:` of a label.
fn label_end(text: &str, start: usize) -> Option<usize> {
    let end = small_name_end(text, start)?;
    text[end..].starts_with(':').then_some(end + 1)
}

/// A name, a keyword, or a binding operator such as `let*`.
fn small_word(text: &str, start: usize) -> (Token, usize) {
    let end = word_end(text, start + 1);
    let binds = || {
        matches!(
            text.as_bytes()[end..],
            [b'$' | b'&' | b'*' | b'+' | b'-' | b'/' | b'<' | b'=' | b'>' | b'@' | b'^' | b'|', ..]
        )
    };
    match keywords::of_word(&text.as_bytes()[start..end]) {
        Token::Let if binds() => (Token::LetOperator, run(text, end + 1, may_follow_dot)),
        Token::And if binds() => (Token::AndOperator, run(text, end + 1, may_follow_dot)),
        token => (token, end),
    }
}
