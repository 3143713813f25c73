//! A cache in front of the symbols. Most words are short, and have been met a moment ago.

use blue_typesystems::text::{Span, Symbol, Symbols};

const INDEX_BITS: u32 = 9;
const LONGER_INDEX_BITS: u32 = 6;

/// Short words with their symbols, each packed in a number. No word packs to zero.
#[derive(Clone)]
pub(super) struct RecentWords {
    /// Those of up to eight bytes.
    short: [(u64, Symbol); 1 << INDEX_BITS],
    /// Those of nine to sixteen, by their first and their last eight bytes, and their length.
    longer: [([u64; 2], u32, Symbol); 1 << LONGER_INDEX_BITS],
}

/// Fibonacci hashing.
fn slot(word: u64, bits: u32) -> usize {
    (word.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - bits)) as usize
}

impl RecentWords {
    pub fn new() -> RecentWords {
        let none = Symbol::default();
        RecentWords { short: [(0, none); 1 << INDEX_BITS], longer: [([0; 2], 0, none); 1 << LONGER_INDEX_BITS] }
    }

    /// The symbol of the token at `span`. All calls give the same `symbols`.
    #[inline(always)]
    pub fn intern(&mut self, text: &str, span: Span, symbols: &mut Symbols) -> Symbol {
        let length = span.end - span.start;
        let (1..=8, Some(bytes)) = (length, text.as_bytes()[span.start as usize..].first_chunk()) else {
            return self.intern_longer(text, span, symbols);
        };
        let packed = u64::from_le_bytes(*bytes) << (64 - 8 * length);
        // The hash is of the word moved to the low bytes.
        let entry = &mut self.short[slot(packed.swap_bytes(), INDEX_BITS)];
        if entry.0 != packed {
            *entry = (packed, intern(text, span, symbols));
        }
        entry.1
    }

    #[inline(never)]
    fn intern_longer(&mut self, text: &str, span: Span, symbols: &mut Symbols) -> Symbol {
        let (word, length) = (&text.as_bytes()[span.range()], span.end - span.start);
        let (..=16, Some(&first), Some(&last)) = (length, word.first_chunk(), word.last_chunk()) else {
            return intern(text, span, symbols);
        };
        let packed = [first, last].map(u64::from_be_bytes);
        let entry = &mut self.longer[slot(packed[0].rotate_left(32) ^ packed[1], LONGER_INDEX_BITS)];
        if (entry.0, entry.1) != (packed, length) {
            *entry = (packed, length, intern(text, span, symbols));
        }
        entry.2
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
