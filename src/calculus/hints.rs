//! Hints for notation that is foreign to all the calculi.

use crate::text::Hint;
use crate::text::Language::{self, Blue, Conc, Iobj, Obj, Pi};
use crate::text::hints::Place;

/// The hint for a comment or an operator of another language.
pub(crate) fn foreign_sign(place: &Place, language: Language) -> Option<Hint> {
    Some(match (place.sign, language) {
        _ if place.is_foreign_comment() || opens_ml_comment(place) => Hint::COMMENT,
        ("!=" | "/=" | ">=", _) | ("<>", Blue | Obj | Iobj | Conc) => Hint::COMPARISON,
        ("||", Blue | Conc | Pi) => Hint::DOUBLE_BAR,
        ("&&" | "||", _) => Hint::NO_CONNECTIVES,
        ("::", _) => Hint::DOUBLE_COLON,
        _ => return None,
    })
}

/// The hint for a case of pattern matching. π has a `case … of` of its own.
pub(crate) fn foreign_match(place: &Place, language: Language) -> Option<Hint> {
    let is_match = place.has_word("match") || (language != Pi && place.has_word("case") && place.has_word("of"));
    (is_match && matches!(place.sign, "->" | "|")).then_some(Hint::NO_MATCH)
}

/// `(* a b)` is also a product, which no `*)` ends.
fn opens_ml_comment(place: &Place) -> bool {
    let Place { line, token, rest, .. } = place;
    line.starts_with("(* ") && (line.contains("*)") || rest.contains("*)") || *token == "*" && rest.starts_with(')'))
}
