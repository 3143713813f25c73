//! The values of literals, with OCaml's checks of their form and range.

use std::borrow::Cow;

use blue_typesystems::ocaml::syntax::{Literal, LiteralType};

use super::token::Token;
use super::{Parser, scan};
use crate::text::source::UNDECODED;
use crate::text::{Parsed, SyntaxErrorKind};

const BAD_NUMBER: SyntaxErrorKind = SyntaxErrorKind::Malformed("this is not a well-formed number");
const BAD_ESCAPE: SyntaxErrorKind =
    SyntaxErrorKind::Malformed("this literal has an escape that stands for no character");

impl<'a> Parser<'_, 'a> {
    /// The current token is a number, a character or a string.
    pub(super) fn literal(&mut self) -> Parsed<Literal<'a>> {
        let text = self.cursor.text();
        let literal = match self.cursor.token {
            Token::Number => number(text),
            Token::Character => check_character(text).map(|()| Literal::Other(LiteralType::Char, text)),
            _ => return self.string().map(Literal::String),
        };
        let span = self.cursor.advance();
        literal.map_err(|kind| kind.at(span))
    }

    /// The current token is a string.
    pub(super) fn string(&mut self) -> Parsed<&'a str> {
        let span = self.cursor.advance();
        Ok(match contents(self.cursor.slice(span)).map_err(|kind| kind.at(span))? {
            Cow::Borrowed(text) => text,
            Cow::Owned(text) => self.arena.alloc_str(&text),
        })
    }

    /// The number that `sign` makes of `literal`, if it applies to its type.
    pub(super) fn signed(&self, sign: &str, literal: Literal<'a>) -> Option<Literal<'a>> {
        match (sign, literal) {
            (_, Literal::String(_) | Literal::Other(LiteralType::Char, _)) => None,
            ("-", Literal::Int(value)) => Some(Literal::Int(wrap(-value))),
            ("+", _) | ("+.", Literal::Other(LiteralType::Float, _)) => Some(literal),
            ("-", Literal::Other(ty, text)) | ("-.", Literal::Other(ty @ LiteralType::Float, text)) => {
                let negated = text.strip_prefix('-').unwrap_or_else(|| self.arena.alloc_str(&format!("-{text}")));
                Some(Literal::Other(ty, negated))
            }
            _ => None,
        }
    }
}

fn number(text: &str) -> Result<Literal<'_>, SyntaxErrorKind> {
    if let Ok(small) = text.parse::<i32>() {
        return Ok(Literal::Int(small.into()));
    }
    let (radix, body) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'o' | b'O', ..] => (8, &text[2..]),
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        _ => (10, text),
    };
    let suffix = after_digits(body, radix).ok_or(BAD_NUMBER)?;
    let (sized, bits) = match suffix {
        "" => (None, 63),
        "l" => (Some(LiteralType::Int32), 32),
        "L" => (Some(LiteralType::Int64), 64),
        "n" => (Some(LiteralType::Nativeint), 64),
        _ if radix >= 10 && ends_float(suffix, radix) => return Ok(Literal::Other(LiteralType::Float, text)),
        _ => return Err(BAD_NUMBER),
    };
    // A decimal may be as large as the least integer is small; the other forms may use the sign bit.
    let limit = if radix == 10 { 1 << (bits - 1) } else { u64::MAX >> (64 - bits) };
    let mut digits = body[..body.len() - suffix.len()].chars().filter_map(|digit| digit.to_digit(radix));
    let value = digits.try_fold(0u64, |value, digit| value.checked_mul(radix.into())?.checked_add(digit.into()));
    let value = value.filter(|&value| value <= limit).ok_or(SyntaxErrorKind::IntegerTooLarge)?;
    Ok(sized.map_or(Literal::Int(wrap(value as i64)), |ty| Literal::Other(ty, text)))
}

/// An `int` has 63 bits.
fn wrap(value: i64) -> i64 {
    (value << 1) >> 1
}

fn skip_digits(text: &str, radix: u32) -> &str {
    text.trim_start_matches(|next: char| next == '_' || next.is_digit(radix))
}

fn after_digits(text: &str, radix: u32) -> Option<&str> {
    text.starts_with(|first: char| first.is_digit(radix)).then(|| skip_digits(text, radix))
}

/// Whether `text` is a fraction, an exponent or both.
fn ends_float(text: &str, radix: u32) -> bool {
    let rest = text.strip_prefix('.').map_or(text, |fraction| skip_digits(fraction, radix));
    match rest.strip_prefix(if radix == 16 { ['p', 'P'] } else { ['e', 'E'] }) {
        Some(exponent) => after_digits(exponent.trim_start_matches(['+', '-']), 10) == Some(""),
        None => rest.is_empty(),
    }
}

fn check_character(text: &str) -> Result<(), SyntaxErrorKind> {
    match text[1..].strip_prefix('\\') {
        Some(rest) => escape(rest)?.map(drop).ok_or(BAD_ESCAPE),
        None if text.is_ascii() || text.contains(UNDECODED) => Ok(()),
        None => Err(SyntaxErrorKind::Malformed("a `char` is one byte, so this character needs a string")),
    }
}

/// The character and the length of the escape that `text` starts with, its backslash left out.
fn escape(text: &str) -> Result<Option<(char, usize)>, SyntaxErrorKind> {
    let byte = |start: usize, end: usize, radix| {
        let digits = text.get(start..end).filter(|digits| digits.chars().all(|digit| digit.is_digit(radix)));
        digits.map(|digits| u8::from_str_radix(digits, radix).map(|byte| (byte.into(), end)).or(Err(BAD_ESCAPE)))
    };
    let found = match text.as_bytes() {
        [same @ (b'\\' | b'\'' | b'"' | b' '), ..] => Some(Ok((char::from(*same), 1))),
        [b'n', ..] => Some(Ok(('\n', 1))),
        [b't', ..] => Some(Ok(('\t', 1))),
        [b'r', ..] => Some(Ok(('\r', 1))),
        [b'b', ..] => Some(Ok(('\x08', 1))),
        [b'x', ..] => byte(1, 3, 16),
        [b'o', ..] => byte(1, 4, 8),
        [b'u', b'{', rest @ ..] => {
            let length = rest.iter().take_while(|digit| digit.is_ascii_hexdigit()).count();
            (length > 0 && rest.get(length) == Some(&b'}')).then(|| {
                let code = u32::from_str_radix(&text[2..2 + length], 16).ok().filter(|_| length <= 6);
                Ok((code.and_then(char::from_u32).ok_or(BAD_ESCAPE)?, length + 3))
            })
        }
        _ => byte(0, 3, 10),
    };
    found.transpose()
}

/// What a string literal stands for. As in OCaml, a backslash that starts no escape stands for itself.
fn contents(text: &str) -> Result<Cow<'_, str>, SyntaxErrorKind> {
    if text.starts_with('{') {
        let margin = scan::delimiter(text, 0).map_or(0, str::len) + 2;
        return Ok(text[margin..text.len() - margin].into());
    }
    let mut rest = &text[1..text.len() - 1];
    let mut done = String::new();
    while let Some((before, after)) = rest.split_once('\\') {
        done.push_str(before);
        rest = if let Some(next_line) = after.trim_start_matches('\r').strip_prefix('\n') {
            next_line.trim_start_matches([' ', '\t'])
        } else {
            let (character, length) = escape(after)?.unwrap_or(('\\', 0));
            done.push(character);
            &after[length..]
        };
    }
    Ok(if done.is_empty() { rest.into() } else { (done + rest).into() })
}
