//! The likely causes of syntax errors in `pro`.

use crate::calculus::hints::{foreign_match, foreign_sign};
use crate::text::hints::Place;
use crate::text::{Hint, Language};

pub(super) const SELF_PARAMETER: Hint =
    Hint(r"self is the first parameter of a guard and of a body: `m = when(\self. …) \self. \arg. …`");
pub(super) const GIVE_VAL: Hint =
    Hint("a name from outside the program needs an item before it, as in `val f : int -> int ;;`");
pub(super) const RECURSION_BY_SELF: Hint =
    Hint("`let` is not recursive; a method reaches its own object through its first parameter");
pub(super) const SEND: Hint = Hint("a message is sent by `o <=s m(x)`, which waits for the result, or by `o <=a m(x)`");
const NO_PARALLEL: Hint = Hint("`pro` has no `|`: `o <=a m(x)` starts a method and does not wait for it");
pub(super) const OWN_DEFINITION: Hint =
    Hint("this is still within its own `let`, which is not recursive: an `in` may be missing");
pub(super) const OBJECT_FORMS: Hint =
    Hint("an object is `<m = e, n = e>`, an extension `<o <-+ m = e>`, and an override `<o <- m = e>`");

/// The hint for notation that is carried over from another language.
pub(crate) fn foreign_notation(place: &Place) -> Option<Hint> {
    foreign_sign(place, Language::Pro).or_else(|| match (place.sign, place.token) {
        (_, "{") | ("<+", _) => Some(OBJECT_FORMS),
        ("|", _) => foreign_match(place, Language::Pro).or(Some(NO_PARALLEL)),
        _ => foreign_match(place, Language::Pro),
    })
}
