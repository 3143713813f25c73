//! The likely causes of syntax errors in Blue.

use crate::calculus::hints::{foreign_match, foreign_sign};
use crate::text::hints::Place;
use crate::text::{Hint, Language};

pub(super) const TYPED_PARAMETER: Hint =
    Hint(r"parameters are plain names, as in `def f x y = P`; one with a type needs `def f = \(x : int). P`");
pub(super) const LESS_THAN: Hint =
    Hint("`<` starts a declaration, as in `<u = P>`; to compare integers, write `lt a b`");
pub(super) const RECORD_COMMA: Hint =
    Hint("a record is `[x = 1, y = 2]`, an extension `[r, x = 1]` and a pair `[P, Q]`; there are no lists");
pub(super) const PAIR_IN_DEF: Hint =
    Hint("`def` takes single declarations, with `|` between them; `new` binds the names of a pair declaration");
const MESSAGES: Hint = Hint(r"a message is sent by application, `u 1`, and received by a declaration, `<u <= \x. P>`");
const NO_WHERE: Hint = Hint("a local definition comes first: `def y = P in Q`");
pub(super) const RECURSIVE_FUNCTION: Hint = Hint(r"`rec` binds one name, so a recursive function is `rec f. \x. P`");

/// The hint for notation that is carried over from another language.
pub(crate) fn foreign_notation(place: &Place) -> Option<Hint> {
    foreign_sign(place, Language::Blue).or_else(|| match (place.sign, place.token) {
        ("!", _) | (_, "?") => Some(MESSAGES),
        ("=", _) if place.has_word("where") => Some(NO_WHERE),
        _ => foreign_match(place, Language::Blue),
    })
}
