//! What all languages share of reading and writing: sources, tokens, syntax errors, and the writer of types.

pub(crate) mod cursor;
mod error;
pub(crate) mod hints;
mod latex;
pub(crate) mod lexer;
pub(crate) mod object_types;
pub(crate) mod source;
pub(crate) mod types;

use std::fmt;

use blue_typesystems::objects::ObjectCalculus;
use clap::ValueEnum;

pub(crate) use self::cursor::NESTING_LIMIT;
pub(crate) use self::error::{Kind, Parsed, SyntaxError, SyntaxErrorKind};
pub(crate) use self::hints::Hint;

/// A printer's indentation stops here, so that the text of a deep term stays linear in size.
pub(crate) const MOST_INDENTATION: usize = 20;

/// A language that is read. Its name in lower case is the extension of its files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Language {
    /// The Blue calculus
    #[default]
    Blue,
    /// OCaml's core language
    #[value(alias = "ocaml")]
    Ml,
    /// The typed π-calculus
    #[value(alias = "π")]
    Pi,
    /// Abadi and Cardelli's functional objects
    Obj,
    /// Abadi and Cardelli's imperative objects
    Iobj,
    /// Gordon and Hankin's concurrent objects
    Conc,
    /// Concurrent prototypes with guards
    Pro,
}

impl Language {
    pub(crate) const ALL: [Language; 7] =
        [Language::Blue, Language::Ml, Language::Pi, Language::Obj, Language::Iobj, Language::Conc, Language::Pro];

    /// Whether the engine types it. The others have a checker of their own.
    pub(crate) fn is_inferred(self) -> bool {
        matches!(self, Language::Blue | Language::Ml)
    }
}

/// Its extension, and its name after `--lang`.
impl fmt::Display for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| formatter.write_str(value.get_name()))
    }
}

/// A search for what was meant reads every candidate, so only this many errors of a kind get one.
pub(crate) const MOST_SUGGESTIONS: usize = 20;

/// The closest of `candidates` to a word that may be misspelt, if one is close enough.
pub(crate) fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    near_words(word, candidates).first().map(|&meant| meant.to_owned())
}

/// All that are close enough, the closest first.
pub(crate) fn near_words<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let length = word.chars().count();
    let allowed = match length {
        0..=2 | 65.. => 0,
        3..=5 => 1,
        _ => 2,
    };
    let word_folded = word.to_lowercase();
    let plausible =
        candidates.into_iter().filter(|other| *other != word && other.len().abs_diff(word.len()) <= 2 * allowed);
    let scored = plausible.map(|other| (strsim::osa_distance(&word_folded, &other.to_lowercase()), other));
    let mut near: Vec<(usize, &str)> = scored.filter(|&(distance, _)| distance <= allowed).collect();
    near.sort_unstable();
    near.dedup();
    near.into_iter().map(|(_, other)| other).collect()
}

/// Which of its two spellings each symbol gets.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Alphabet {
    Ascii,
    Papers,
}

/// Each field of a cell names all its methods. A text may have this many such mentions in all,
/// beyond one for each byte read.
pub(crate) const MOST_MENTIONS: usize = 250_000;

impl From<ObjectCalculus> for Language {
    fn from(calculus: ObjectCalculus) -> Language {
        match calculus {
            ObjectCalculus::Functional => Language::Obj,
            ObjectCalculus::Imperative => Language::Iobj,
            ObjectCalculus::Concurrent => Language::Conc,
        }
    }
}
