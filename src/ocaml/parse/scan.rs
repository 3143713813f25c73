//! Where the irregular pieces of a text end. Each function takes the offset at which its piece starts.

/// The offset of the first byte from `start` on that is not `wanted`.
pub(super) fn run(text: &str, start: usize, wanted: impl Fn(u8) -> bool) -> usize {
    start + text.as_bytes()[start..].iter().take_while(|&&byte| wanted(byte)).count()
}

/// The same for a run that is likely to be long. If `wanted` has no branch, it tests a block of bytes at once.
#[inline(always)]
pub(super) fn long_run(text: &str, mut start: usize, wanted: impl Fn(u8) -> bool) -> usize {
    while let Some(block) = text.as_bytes()[start..].first_chunk::<16>() {
        let mut stops = [0; 16];
        for (stop, &byte) in stops.iter_mut().zip(block) {
            *stop = u8::from(!wanted(byte));
        }
        match u128::from_le_bytes(stops) {
            0 => start += 16,
            stops => return start + stops.trailing_zeros() as usize / 8,
        }
    }
    run(text, start, wanted)
}

/// Whether each byte is an ASCII character that can go on a word.
static IN_WORD: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\'');
        byte += 1;
    }
    table
};

pub(super) fn is_word(byte: u8) -> bool {
    IN_WORD[usize::from(byte)]
}

/// A number with all the letters that touch it.
pub(super) fn number(text: &str, start: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let hexadecimal = matches!(bytes[start..], [b'0', b'x' | b'X', ..]);
    let mut end = run(text, start, is_word);
    if bytes.get(end) == Some(&b'.') {
        end = run(text, end + 1, is_word);
    }
    let exponent = bytes[end - 1].to_ascii_lowercase() == if hexadecimal { b'p' } else { b'e' };
    let signed = exponent && matches!(bytes[end..], [b'+' | b'-', b'0'..=b'9', ..]);
    Some(if signed { run(text, end + 1, is_word) } else { end })
}

/// One character or one escape in quotes, whether or not its value is a `char`.
pub(super) fn character(text: &str, start: usize) -> Option<usize> {
    let inside = match text.as_bytes()[start + 1..] {
        [b'\\', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', ..] => 4,
        [b'\\', b'x', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => 4,
        [b'\\', b'o', b'0'..=b'7', b'0'..=b'7', b'0'..=b'7', ..] => 5,
        [b'\\', ..] | [b'\r', b'\n', ..] => 2,
        [b'\'', ..] => return None,
        _ => text[start + 1..].chars().next()?.len_utf8(),
    };
    (text.as_bytes().get(start + 1 + inside) == Some(&b'\'')).then_some(start + inside + 2)
}

pub(super) fn string(text: &str, start: usize) -> Option<usize> {
    let mut at = start + 1;
    loop {
        match text.as_bytes().get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// The `id` of `{id|`.
pub(super) fn delimiter(text: &str, start: usize) -> Option<&str> {
    let end = run(text, start + 1, |byte| byte.is_ascii_lowercase() || byte == b'_');
    text[end..].starts_with('|').then(|| &text[start + 1..end])
}

/// `{id|…|id}`
pub(super) fn quoted_string(text: &str, start: usize) -> Option<usize> {
    let id = delimiter(text, start)?;
    let mut at = start + id.len() + 2;
    loop {
        at += text[at..].find('|')? + 1;
        if text[at..].strip_prefix(id).is_some_and(|rest| rest.starts_with('}')) {
            return Some(at + id.len() + 1);
        }
    }
}

/// In `{%name id|…|id}`, the byte before `id`: from there on it reads as a quoted string.
fn quoted_extension(text: &str, start: usize) -> Option<usize> {
    let name = run(text, start + 1, |byte| byte == b'%');
    let end = run(text, name, |byte| is_word(byte) || byte == b'.');
    let before = run(text, end, |byte| matches!(byte, b' ' | b'\t' | b'\x0C')) - 1;
    (end > name && delimiter(text, before).is_some()).then_some(before)
}

/// One step through skipped text: a literal hides the brackets in it, and a name hides its quotes.
fn step(text: &str, start: usize) -> Option<usize> {
    match text.as_bytes()[start..] {
        [] => None,
        [b'"', ..] => string(text, start),
        [b'{', b'%', ..] => quoted_extension(text, start).map_or(Some(start + 1), |at| quoted_string(text, at)),
        [b'{', ..] if delimiter(text, start).is_some() => quoted_string(text, start),
        [b'\'', b'\'', ..] => Some(start + 2),
        [b'\'', ..] => character(text, start).or(Some(start + 1)),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => Some(run(text, start, is_word)),
        _ => Some(start + 1),
    }
}

/// Whether a byte is no part of a comment's brackets but `(` and `)`, and starts no literal.
#[inline(always)]
pub(super) fn is_prose(byte: u8) -> bool {
    (byte != b'*') & (byte != b'"') & (byte != b'{') & (byte != b'\'')
}

/// The end of the prose in a comment, which holds no bracket and no literal.
fn prose(text: &str, start: usize) -> usize {
    let end = long_run(text, start, is_prose);
    if end > start && text.as_bytes()[end - 1..].starts_with(b"(*") {
        return end - 1;
    }
    let mut word = text.as_bytes()[start..end].iter().rev().take_while(|&&byte| is_word(byte));
    let ends_in_name = text.as_bytes().get(end) == Some(&b'\'') && word.any(|byte| !byte.is_ascii_digit());
    if ends_in_name { run(text, end, is_word) } else { end }
}

fn comment(text: &str, start: usize) -> Option<usize> {
    let (mut at, mut depth) = (start + 2, 1);
    while depth > 0 {
        at = prose(text, at);
        (at, depth) = match text.as_bytes()[at..] {
            [b'(', b'*', ..] => (at + 2, depth + 1),
            [b'*', b')', ..] => (at + 2, depth - 1),
            _ => (step(text, at)?, depth),
        };
    }
    Some(at)
}

fn attribute(text: &str, start: usize) -> Option<usize> {
    let (mut at, mut depth) = (start + 2, 1);
    while depth > 0 {
        (at, depth) = match text.as_bytes()[at..] {
            [b'(', b'*', ..] => (comment(text, at)?, depth),
            [b'[', ..] => (at + 1, depth + 1),
            [b']', ..] => (at + 1, depth - 1),
            _ => (step(text, at)?, depth),
        };
    }
    Some(at)
}

/// Whether `[@@` comes next, after any white space and comments.
pub(super) fn starts_item_attribute(text: &str, mut at: usize) -> bool {
    loop {
        at = run(text, at, |byte| byte.is_ascii_whitespace());
        match text[at..].starts_with("(*").then(|| comment(text, at)) {
            Some(Some(end)) => at = end,
            _ => return text[at..].starts_with("[@@"),
        }
    }
}

/// `# 12 "file"`, on a line of its own.
fn line_directive(text: &str, start: usize) -> Option<usize> {
    let spaces = |from| run(text, from, |byte| matches!(byte, b' ' | b'\t'));
    let line = spaces(start + 1);
    let after = run(text, line, |byte| byte.is_ascii_digit());
    let starts_line = start == 0 || text[..start].ends_with(['\n', '\r']);
    (starts_line && after > line && text[spaces(after)..].starts_with('"'))
        .then(|| run(text, after, |byte| !matches!(byte, b'\n' | b'\r')))
}

/// White space, comments, attributes and line directives, up to the first that never ends.
pub(super) fn blanks(text: &str, start: usize) -> usize {
    let mut at = start;
    loop {
        let end = match text.as_bytes()[at..] {
            [b' ' | b'\t' | b'\r' | b'\n' | b'\x0C', ..] => Some(at + 1),
            // U+00A0 and U+FEFF
            [0xC2, 0xA0, ..] => Some(at + 2),
            [0xEF, 0xBB, 0xBF, ..] => Some(at + 3),
            [b'(', b'*', ..] => comment(text, at),
            [b'[', b'@', ..] => attribute(text, at),
            [b'#', ..] => line_directive(text, at),
            _ => None,
        };
        match end {
            Some(end) => at = end,
            None => return at,
        }
    }
}
