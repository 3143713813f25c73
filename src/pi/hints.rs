//! The likely causes of syntax errors in π.

use crate::calculus::hints::{foreign_match, foreign_sign};
use crate::text::hints::Place;
use crate::text::{Hint, Language};

pub(super) const PROCESSES: Hint =
    Hint("a process is `0`, `p!v`, `p?(x). P`, `*P`, or starts with `new`, `case`, `let` or `if`");
pub(super) const VALUES: Hint = Hint("a value is a name, a literal, `l(v)` or `(v, w)`; the empty one is `()`");
pub(super) const PATTERNS: Hint =
    Hint("a pattern is `(x)`, `(x, y)` or `()`, with no types; `let` and `case` take its names apart");
pub(super) const PREFIXES: Hint =
    Hint("an output is `p!v`, an input `p?(x). P`, and commas stand between the branches of `case`");
pub(super) const RESTRICTION: Hint =
    Hint("each channel has its own `new` and type, as in `new p: b(int). new q: b(bool). P`");
pub(super) const PREFIX_SCOPE: Hint =
    Hint("its scope has ended: a prefix reaches only to the next `|`, so write `p?(x). (P | Q)`");
pub(super) const FREE_CHANNEL: Hint =
    Hint("a free name needs a type before `;;`, as in `val p : b(int)`; `new` makes a private one");
pub(super) const CONTINUATION: Hint =
    Hint("only `p!v` and `p?(x)` have a continuation, after a `.`; `P | Q` runs both");
pub(super) const BRANCHES: Hint = Hint("a choice by tag is written `case v of [l(x) -> P, m(y) -> Q]`");
pub(super) const MISSING_BAR: Hint = Hint("processes that run side by side have `|` between them");
pub(super) const EMPTY_TAG: Hint =
    Hint("every tag carries a value; with the empty one, the type is `[l: ()]` and the value `l()`");
pub(super) const DEFINITION: Hint =
    Hint("a process is defined by a server, `new K: b(int). *K?(n). P`, and called by `K!1`");
pub(super) const NO_SUM: Hint =
    Hint("there is no choice between processes: send a tagged value, and choose with `case`");

/// The hint for notation that is carried over from another language.
pub(crate) fn foreign_notation(place: &Place) -> Option<Hint> {
    foreign_sign(place, Language::Pi).or_else(|| match place.token {
        ";" | "_" | "▷" | r"\triangleright" if place.has_word("case") => Some(BRANCHES),
        "{" => Some(Hint::PI_TYPES),
        _ if place.line.contains("match ") && place.rest.contains(" with") => Some(BRANCHES),
        _ => foreign_match(place, Language::Pi),
    })
}
