//! One program under several sets of rules.

mod approximations;
pub(crate) mod systems;

use blue_typesystems::blue::error::TypeError;

use crate::report::Verdict;

fn verdict_of(error: &TypeError) -> Verdict {
    if error.kind.is_refutation() { Verdict::Untypable } else { Verdict::Unknown }
}
