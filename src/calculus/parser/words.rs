//! Interns words. Most words are short and have occurred lately, so a small table answers for them.

use blue_typesystems::text::{Symbol, Symbols};

const SLOT_BITS: u32 = 8;
/// 2⁶⁴ divided by the golden ratio, which spreads keys over the slots.
const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;

/// The latest short word of each slot. A key is a 1 followed by the word's bytes, so no word has the key 0.
pub(crate) struct RecentWords(Box<[(u64, Symbol); 1 << SLOT_BITS]>);

impl Default for RecentWords {
    fn default() -> RecentWords {
        RecentWords(Box::new([(0, Symbol::default()); 1 << SLOT_BITS]))
    }
}

impl RecentWords {
    /// The symbol of a word. Every call must pass the same `symbols`.
    #[inline]
    pub fn intern(&mut self, word: &str, symbols: &mut Symbols) -> Symbol {
        if word.len() >= size_of::<u64>() {
            return symbols.get_or_intern(word);
        }
        let key = word.bytes().fold(1, |key, byte| key << 8 | u64::from(byte));
        let slot = &mut self.0[(key.wrapping_mul(SPREAD) >> (u64::BITS - SLOT_BITS)) as usize];
        if slot.0 != key {
            *slot = (key, symbols.get_or_intern(word));
        }
        slot.1
    }
}
