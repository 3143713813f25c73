//! Notation that is carried over from another language. It is told from the text around an error, as
//! the reader has no tokens for most of it.

use blue_typesystems::blue::term::Span;

use super::Language::{self, Blue, Conc, Iobj, Ml, Obj, Pi, Pro};
use super::{Hint, objects, pi};

/// The habit that would explain a syntax error at `span`.
pub(crate) fn habit(text: &str, span: Span, language: Language) -> Option<Hint> {
    let place = Place::new(text, span);
    if language == Ml { place.in_ml() } else { place.in_calculus(language) }
}

struct Place<'a> {
    /// The line, up to the end of the token.
    line: &'a str,
    token: &'a str,
    /// The whole run of operator characters that the token is a part of, or follows.
    sign: &'a str,
    /// The text after the token.
    rest: &'a str,
}

impl<'a> Place<'a> {
    fn new(text: &'a str, span: Span) -> Place<'a> {
        let (range, is_sign) = (span.range(), |character: char| "!&*+-/:<=>|".contains(character));
        let start = text[..range.start].trim_end_matches(is_sign).len();
        let end = text.len() - text[range.start..].trim_start_matches(is_sign).len();
        let line = text[..range.end].rsplit(['\n', '\r']).next().unwrap_or_default().trim_start();
        Place { line, sign: &text[start..end], rest: &text[range.end..], token: &text[range] }
    }

    fn has_word(&self, word: &str) -> bool {
        self.line.split(|character: char| !character.is_alphanumeric() && character != '_').any(|other| other == word)
    }

    fn is_foreign_comment(&self) -> bool {
        ["--", "//", "/*"].iter().any(|opener| self.sign.starts_with(opener))
    }

    fn in_ml(&self) -> Option<Hint> {
        Some(match self.token {
            _ if self.is_foreign_comment() => Hint::MlComment,
            "#" if self.rest.starts_with([' ', '#']) => Hint::MlComment,
            "\\" | "λ" => Hint::MlFunction,
            "." | "=>" if self.has_word("fun") => Hint::MlFunction,
            "of" if self.has_word("case") => Hint::MlMatch,
            "|" if self.line.starts_with("data ") => Hint::MlVariant,
            ":" if self.line.starts_with("let ") && !self.line.contains(['=', '(', '[']) => Hint::MlParameter,
            ":" => Hint::MlColons,
            "?" => Hint::MlConditional,
            "->" if self.line.contains(" :: ") && !self.line.contains(['=', '|']) => Hint::MlColons,
            _ => return None,
        })
    }

    fn in_calculus(&self, language: Language) -> Option<Hint> {
        let is_match = self.has_word("match") || (language != Pi && self.has_word("case") && self.has_word("of"));
        Some(match (self.sign, self.token, language) {
            _ if self.is_foreign_comment() || self.line.starts_with("(* ") && self.opens_comment() => Hint::Comment,
            ("!=" | "/=" | ">=", ..) | ("<>", _, Blue | Obj | Iobj | Conc) => Hint::Comparison,
            ("||", _, Blue | Conc | Pi) => Hint::DoubleBar,
            ("&&" | "||", ..) => Hint::NoConnectives,
            ("::", ..) => Hint::DoubleColon,
            ("<-" | ":=", _, Obj | Iobj | Conc) => Hint::Object(objects::Slip::Assignment),
            (_, "{", Obj | Iobj | Conc) => Hint::Object(objects::Slip::Brackets),
            (_, "{", Pi) => Hint::Pi(pi::Slip::Types),
            (_, "{", Pro) | ("<+", _, Pro) => Hint::ObjectForms,
            ("|", _, Pro) if !is_match => Hint::NoParallel,
            ("!", _, Blue) | (_, "?", Blue) => Hint::Messages,
            (_, _, Pi) if self.line.contains("match ") && self.rest.contains(" with") => Hint::Pi(pi::Slip::Branches),
            ("->" | "|", ..) if is_match => Hint::NoMatch,
            ("=", _, Blue) if self.has_word("where") => Hint::NoWhere,
            _ => return None,
        })
    }

    /// `(* a b)` is also a product, which no `*)` ends.
    fn opens_comment(&self) -> bool {
        self.line.contains("*)") || self.rest.contains("*)") || self.token == "*" && self.rest.starts_with(')')
    }
}
