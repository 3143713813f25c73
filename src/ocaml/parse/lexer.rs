//! From bytes to tokens. It is written out, with a short way for the commonest tokens, for speed.

use super::scan::{self, is_word, run};
use super::token::Token;

/// The token at `start` and its end, if it is of the commonest kinds. It agrees with `any_token`.
#[inline(always)]
pub(super) fn common_token(bytes: &[u8], start: usize) -> Option<(Token, usize)> {
    let &[first, second, ..] = bytes.get(start..)? else { return None };
    if is_word(first) {
        if first.is_ascii_lowercase() && !is_word(second) && second.is_ascii() {
            return Some((Token::Lower, start + 1));
        }
        if first < b'A' {
            // A number or a character.
            return None;
        }
        let mut end = start + 1;
        while is_word(*bytes.get(end)?) {
            end += 1;
        }
        let token = if first.is_ascii_uppercase() { Token::Upper } else { keyword(bytes.get(start..end)?) };
        let may_go_on = !bytes[end].is_ascii() || (matches!(token, Token::Let | Token::And) && bytes[end] != b' ');
        return if may_go_on { None } else { Some((token, end)) };
    }
    let token = match first {
        b'(' if second != b'*' => Token::OpenParen,
        b')' => Token::CloseParen,
        b',' => Token::Comma,
        b']' => Token::CloseBracket,
        b';' if second != b';' => Token::Semicolon,
        b':' if second == b':' => return Some((Token::Cons, start + 2)),
        b'=' if second == b' ' => Token::Equal,
        b'|' if second == b' ' => Token::Bar,
        b'-' if second == b'>' && bytes.get(start + 2) == Some(&b' ') => return Some((Token::Arrow, start + 2)),
        _ => return None,
    };
    Some((token, start + 1))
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
    match keyword(&text.as_bytes()[start..end]) {
        Token::Let if binds() => (Token::LetOperator, run(text, end + 1, may_follow_dot)),
        Token::And if binds() => (Token::AndOperator, run(text, end + 1, may_follow_dot)),
        token => (token, end),
    }
}

/// The token of a word that starts with a small letter.
#[inline(always)]
fn keyword(word: &[u8]) -> Token {
    match word {
        b"_" => Token::Underscore,
        b"and" => Token::And,
        b"as" => Token::As,
        b"assert" => Token::Assert,
        b"begin" => Token::Begin,
        b"class" => Token::Class,
        b"constraint" => Token::Constraint,
        b"do" => Token::Do,
        b"done" => Token::Done,
        b"downto" => Token::Downto,
        b"else" => Token::Else,
        b"exception" => Token::Exception,
        b"external" => Token::External,
        b"false" => Token::False,
        b"for" => Token::For,
        b"fun" => Token::Fun,
        b"function" => Token::Function,
        b"functor" => Token::Functor,
        b"if" => Token::If,
        b"in" => Token::In,
        b"include" => Token::Include,
        b"lazy" => Token::Lazy,
        b"let" => Token::Let,
        b"match" => Token::Match,
        b"module" => Token::Module,
        b"mutable" => Token::Mutable,
        b"new" => Token::New,
        b"nonrec" => Token::Nonrec,
        b"object" => Token::Object,
        b"of" => Token::Of,
        b"open" => Token::Open,
        b"private" => Token::Private,
        b"rec" => Token::Rec,
        b"sig" => Token::Sig,
        b"struct" => Token::Struct,
        b"then" => Token::Then,
        b"to" => Token::To,
        b"true" => Token::True,
        b"try" => Token::Try,
        b"type" => Token::Type,
        b"val" => Token::Val,
        b"when" => Token::When,
        b"while" => Token::While,
        b"with" => Token::With,
        b"end" => Token::EndKeyword,
        b"inherit" | b"initializer" | b"method" | b"virtual" => Token::Reserved,
        b"lsl" | b"lsr" | b"asr" => Token::Power,
        b"mod" | b"land" | b"lor" | b"lxor" => Token::Product,
        b"or" => Token::Disjunction,
        _ => Token::Lower,
    }
}
