//! One program under several sets of rules.

mod approximations;
pub(crate) mod systems;

use blue_typesystems::blue::problem::Failure;

use crate::report::Verdict;

fn verdict_of(failure: &Failure) -> Verdict {
    if failure.problem.is_refutation() { Verdict::Untypable } else { Verdict::Unknown }
}
