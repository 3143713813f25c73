//! A cache in front of the symbols. Most words are short, and have been met a moment ago.

use blue_typesystems::text::{Span, Symbol, Symbols};

const INDEX_BITS: u32 = 9;

/// Words of up to eight bytes, each packed in a number, with their symbols. No word packs to zero.
#[derive(Clone)]
pub(super) struct RecentWords([(u64, Symbol); 1 << INDEX_BITS]);

impl RecentWords {
    pub fn new() -> RecentWords {
        RecentWords([(0, Symbol::default()); 1 << INDEX_BITS])
    }

    /// The symbol of the token at `span`. All calls give the same `symbols`.
    #[inline(always)]
    pub fn intern(&mut self, text: &str, span: Span, symbols: &mut Symbols) -> Symbol {
        let length = span.end - span.start;
        let (1..=8, Some(bytes)) = (length, text.as_bytes()[span.start as usize..].first_chunk()) else {
            return intern(text, span, symbols);
        };
        let packed = u64::from_le_bytes(*bytes) << (64 - 8 * length);
        // Fibonacci hashing, of the word moved to the low bytes.
        let hash = packed.swap_bytes().wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let entry = &mut self.0[(hash >> (64 - INDEX_BITS)) as usize];
        if entry.0 != packed {
            *entry = (packed, intern(text, span, symbols));
        }
        entry.1
    }
}

#[inline(never)]
fn intern(text: &str, span: Span, symbols: &mut Symbols) -> Symbol {
    symbols.get_or_intern(without_escape(&text[span.range()]))
}

/// `\#x` is the name `x`, even if that is a keyword.
pub(super) fn without_escape(name: &str) -> &str {
    name.strip_prefix("\\#").unwrap_or(name)
}
