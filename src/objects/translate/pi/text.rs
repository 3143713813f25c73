//! The text of a translation as it grows, and the names that it makes up.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::pi::print::word;
use crate::text::NESTING_LIMIT;

pub(crate) const MOST_BYTES: usize = 128 << 20;
/// Indentation stops here, so that the text of a deep term stays linear in size.
const MOST_INDENTATION: usize = 16;
/// Brackets that one clause may open besides those that [`Text::open`] counts.
const SPARE_BRACKETS: usize = 16;
/// A made-up name keeps at most this many characters of its stem.
const STEM_LENGTH: usize = 40;

/// What a translation would pass.
#[derive(Clone, Copy)]
pub(crate) enum Limit {
    Size,
    /// It would have more levels of brackets than the reader takes.
    Nesting,
}

#[derive(Default)]
pub(super) struct Text {
    text: String,
    pub indentation: usize,
    brackets: usize,
}

impl Text {
    /// Each new line in `text` is indented.
    pub fn put(&mut self, text: &str) -> Result<(), Limit> {
        for line in text.split_inclusive('\n') {
            if self.text.ends_with('\n') {
                self.text.extend(std::iter::repeat_n("  ", self.indentation.min(MOST_INDENTATION)));
            }
            self.text.push_str(line);
        }
        if self.text.len() > MOST_BYTES { Err(Limit::Size) } else { Ok(()) }
    }

    /// `text`, and a bracket around what follows.
    pub fn open(&mut self, text: &str) -> Result<(), Limit> {
        self.brackets += 1;
        self.admit_brackets(0)?;
        self.put(&format!("{text}("))
    }

    pub fn close(&mut self) -> Result<(), Limit> {
        self.brackets -= 1;
        self.put(")")
    }

    /// Whether so many more brackets could be open here.
    pub fn admit_brackets(&self, more: usize) -> Result<(), Limit> {
        if self.brackets + more + SPARE_BRACKETS > NESTING_LIMIT as usize { Err(Limit::Nesting) } else { Ok(()) }
    }

    pub fn finish(self) -> String {
        self.text
    }
}

/// Makes names that differ from each other, and from those of the source.
pub(super) struct Fresh {
    taken: FxHashSet<String>,
    /// The last number given to each stem.
    numbers: FxHashMap<String, usize>,
}

impl Fresh {
    pub fn avoiding<'a>(taken: impl Iterator<Item = &'a str>) -> Fresh {
        Fresh { taken: taken.map(str::to_owned).collect(), numbers: FxHashMap::default() }
    }

    /// `stem`, then `stem2` and so on.
    pub fn name(&mut self, stem: &str) -> String {
        let stem: String = stem.chars().filter(|&it| it != '`').take(STEM_LENGTH).collect();
        let joint = if stem.ends_with(|last: char| last.is_ascii_digit()) { "_" } else { "" };
        let number = self.numbers.entry(stem.clone()).or_default();
        loop {
            *number += 1;
            let name = if *number == 1 { stem.clone() } else { format!("{stem}{joint}{number}") };
            if self.taken.insert(name.clone()) {
                return word(&name);
            }
        }
    }
}

/// The items with commas between them, in parentheses.
pub(super) fn tuple<'a>(items: impl IntoIterator<Item = &'a str>) -> String {
    format!("({})", items.into_iter().collect::<Vec<_>>().join(", "))
}
