//! Source text: decoding it, writing it back, and finding lines and columns in it.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;
use std::sync::OnceLock;

use blue_typesystems::text::Span;

/// The largest file that is read, in bytes.
pub(crate) const SIZE_LIMIT: u64 = 256 << 20;

/// Stands for a byte that is not UTF-8. Comments and strings may hold it.
pub(crate) const UNDECODED: char = char::REPLACEMENT_CHARACTER;

/// Characters are counted ahead at this distance, so that a very long line stays cheap.
const BLOCK: usize = 1024;

/// One input, decoded.
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    encoding: Box<Encoding>,
    index: OnceLock<Index>,
}

/// The bytes that were read, where they are not the text's own.
enum Encoding {
    Plain,
    /// UTF-8 and stray bytes, with the length of the byte-order mark.
    Mixed(Vec<u8>, usize),
    /// With the byte order.
    Utf16(Vec<u8>, fn(u16) -> [u8; 2]),
}

/// New text for a part of a source.
pub(crate) struct Edit {
    pub span: Span,
    pub text: String,
}

struct Index {
    line_starts: Vec<u32>,
    characters_before_block: Vec<u32>,
}

/// A place as people count it: from 1, in characters.
#[derive(Clone, Copy)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

impl Source {
    pub fn new(name: &str, text: String) -> Source {
        Source { name: name.to_owned(), text, encoding: Box::new(Encoding::Plain), index: OnceLock::new() }
    }

    /// Reads UTF-8, or what a byte-order mark announces.
    pub fn decode(name: &str, bytes: Vec<u8>) -> Source {
        let (text, encoding) = match bytes.as_slice() {
            [0xFF, 0xFE, rest @ ..] => (from_utf16(rest, u16::from_le_bytes), Encoding::Utf16(bytes, u16::to_le_bytes)),
            [0xFE, 0xFF, rest @ ..] => (from_utf16(rest, u16::from_be_bytes), Encoding::Utf16(bytes, u16::to_be_bytes)),
            [0xEF, 0xBB, 0xBF, rest @ ..] => (from_mixed(rest), Encoding::Mixed(bytes, 3)),
            _ => match String::from_utf8(bytes) {
                Ok(text) => (text, Encoding::Plain),
                Err(error) => (from_mixed(error.as_bytes()), Encoding::Mixed(error.into_bytes(), 0)),
            },
        };
        Source { encoding: Box::new(encoding), ..Source::new(name, text) }
    }

    /// Whether `name` stands at `span`, and so was not made up by a parser or a translation.
    pub fn spells(&self, span: Span, name: &str) -> bool {
        let text = self.slice(span).trim_matches(['`', '(', ')', ' ']);
        !text.is_empty() && name.ends_with(text)
    }

    /// The text of the characters that a span touches.
    pub fn slice(&self, span: Span) -> &str {
        &self.text[whole_characters(&self.text, span)]
    }

    /// The text after `edits`, which are in order and do not overlap.
    pub fn edited(&self, edits: &[Edit]) -> String {
        let (mut text, mut done) = (String::new(), 0);
        for edit in edits {
            text.extend([&self.text[done..edit.span.start as usize], &edit.text]);
            done = edit.span.end as usize;
        }
        text + &self.text[done..]
    }

    /// As [`Source::edited`], but in the bytes that were read: all that no edit covers is copied.
    pub fn encode(&self, edits: &[Edit]) -> Vec<u8> {
        let (bytes, mark) = match &*self.encoding {
            Encoding::Plain => return self.edited(edits).into_bytes(),
            Encoding::Mixed(bytes, mark) => (bytes, *mark),
            Encoding::Utf16(bytes, _) => (bytes, 2),
        };
        let width = |character: char, at: usize| match *self.encoding {
            Encoding::Utf16(..) => 2 * character.len_utf16(),
            _ if character == UNDECODED && !bytes[at..].starts_with("\u{FFFD}".as_bytes()) => 1,
            _ => character.len_utf8(),
        };
        // A place in the text, and the same place in the bytes.
        let (mut offset, mut at) = (0, mark);
        let mut advance = |to: u32| {
            at = self.text[offset..to as usize].chars().fold(at, |at, character| at + width(character, at));
            offset = to as usize;
            at.min(bytes.len())
        };
        let (mut encoded, mut done) = (Vec::with_capacity(bytes.len()), 0);
        for edit in edits {
            encoded.extend(&bytes[done..advance(edit.span.start)]);
            match *self.encoding {
                Encoding::Utf16(_, unit) => encoded.extend(edit.text.encode_utf16().flat_map(unit)),
                _ => encoded.extend(edit.text.bytes()),
            }
            done = advance(edit.span.end);
        }
        encoded.extend(&bytes[done..]);
        encoded
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends_line =
                |&at: &usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
            let line_starts = (0..bytes.len()).filter(ends_line).map(|at| at as u32 + 1);
            let totals = bytes.chunks(BLOCK).scan(0, |total, block| {
                *total += characters(block) as u32;
                Some(*total)
            });
            Index {
                line_starts: [0].into_iter().chain(line_starts).collect(),
                characters_before_block: [0].into_iter().chain(totals).collect(),
            }
        })
    }

    fn characters_before(&self, offset: usize) -> usize {
        let block = offset / BLOCK;
        self.index().characters_before_block[block] as usize + characters(&self.text.as_bytes()[block * BLOCK..offset])
    }

    pub fn position(&self, offset: u32) -> Position {
        let starts = &self.index().line_starts;
        let line = starts.partition_point(|&start| start <= offset);
        let column = self.characters_before(offset as usize) - self.characters_before(starts[line - 1] as usize) + 1;
        Position { line, column }
    }

    /// The bytes of a line, without its ending.
    pub fn line(&self, line: usize) -> Range<usize> {
        let starts = &self.index().line_starts;
        let start = starts[line - 1] as usize;
        let end = starts.get(line).map_or(self.text.len(), |&next| next as usize);
        start..start + self.text[start..end].trim_end_matches(['\n', '\r']).len()
    }
}

/// The bytes of the characters that a span touches. A token of a second reading may stand for a part of one, as
/// `->` does for `→`.
pub(crate) fn whole_characters(text: &str, span: Span) -> Range<usize> {
    let Range { start, end } = span.range();
    let start = (0..=start).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0);
    start..(end..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
}

fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(UNDECODED as u16, unit));
    char::decode_utf16(units).map(|decoded| decoded.unwrap_or(UNDECODED)).collect()
}

/// Each stray byte is one character, as it is in Latin-1.
fn from_mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| UNDECODED));
    }
    text
}

/// The bytes of a file, or `None` if they pass the limit.
pub(crate) fn read_file(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let file = File::open(path)?;
    match file.metadata()?.len() {
        size if size > SIZE_LIMIT => Ok(None),
        size => read_limited(file, size as usize),
    }
}

/// All the bytes, or `None` if they pass the limit.
pub(crate) fn read_limited(reader: impl Read, expected: usize) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::with_capacity(expected + 1);
    reader.take(SIZE_LIMIT + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= SIZE_LIMIT).then_some(bytes))
}
