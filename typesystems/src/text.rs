//! What terms and written types keep of the source: spellings and places.

use std::ops::Range;

use index_vec::define_index_type;
use rustc_hash::FxBuildHasher;

define_index_type! {
    /// A name with its binder resolved: two binders of one spelling make two names.
    pub struct Name = u32;
}

/// An interned piece of text: a name, a label or a string.
pub type Symbol = lasso::Spur;

/// The texts behind the symbols.
pub type Symbols = lasso::Rodeo<Symbol, FxBuildHasher>;

/// Makes room for about `more` new symbols. A table that grows step by step hashes its texts again at each step.
pub fn reserve_symbols(symbols: &mut Symbols, more: usize) {
    if more > 4 * symbols.len().max(256) {
        let mut larger = Symbols::with_capacity_and_hasher(lasso::Capacity::for_strings(more), FxBuildHasher);
        // Symbols are numbered in order, so each keeps its number.
        symbols.strings().for_each(|text| _ = larger.get_or_intern(text));
        *symbols = larger;
    }
}

/// A range of bytes in the source text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// One past the last byte.
    pub end: u32,
}

impl Span {
    /// The span of `range`. Sources are far below 4 GiB.
    pub fn of(range: Range<usize>) -> Span {
        Span { start: range.start as u32, end: range.end as u32 }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// Whether `other` lies within this span.
    pub fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// The span as an index into the text.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}
